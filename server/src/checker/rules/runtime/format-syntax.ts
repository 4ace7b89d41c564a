/** Reads the two languages of format strings: that of `%`, and that of `str.format`. */

export interface Conversion {
  readonly kind: "conversion";
  /** As written, such as `%(price).2f`. */
  readonly text: string;
  readonly key: string | undefined;
  /** Its last character, or `*` for a width or a precision that is taken from the values. */
  readonly letter: string;
}

export interface Field {
  readonly kind: "field";
  /** A position, a name, or empty for the next position. */
  readonly argument: string;
  /** Absent when the field formats something other than the argument itself: its attribute, its item or its `repr`. */
  readonly specification: string | undefined;
}

export interface Malformed {
  readonly kind: "malformed";
  readonly text: string;
}

const CONVERSION = /%(?:\(((?:[^()]|\([^()]*\))*)\))?[#0\- +]*(\*|\d+)?(?:\.(\*|\d*))?[hlL]?([^]?)/g;

export function conversionsIn({ value, isBytes }: { value: string; isBytes: boolean }): Conversion[] | Malformed {
  const letters = isBytes ? "diouxXeEfFgGcrsab" : "diouxXeEfFgGcrsa";
  const conversions: Conversion[] = [];
  for (const [text, key, width, precision, letter = ""] of value.matchAll(CONVERSION)) {
    if (text === "%%") continue;
    if (!letter || !letters.includes(letter)) return { kind: "malformed", text };
    for (const part of [width, precision])
      if (part === "*") conversions.push({ kind: "conversion", text, key: undefined, letter: part });
    conversions.push({ kind: "conversion", text, key, letter });
  }
  return conversions;
}

/** A field's specification may hold fields of its own, one level deep. */
const FIELD = /\{\{|\}\}|\{([^{}.[!:]*)((?:\[[^\]]*\]|[^{}[!:])*)(![rsa])?(?::((?:[^{}]|\{[^{}]*\})*))?\}|[{}]/g;

export function fieldsIn(template: string): Field[] | Malformed {
  const fields: Field[] = [];
  for (const [text, argument, path, conversion, specification = ""] of template.matchAll(FIELD)) {
    if (text === "{{" || text === "}}") continue;
    if (argument === undefined) return { kind: "malformed", text };
    const nested = fieldsIn(specification);
    if (!Array.isArray(nested)) return nested;
    fields.push({ kind: "field", argument, specification: path || conversion ? undefined : specification }, ...nested);
  }
  return fields;
}

/** What follows the expression of an f-string's field, up to the end of its specification. */
const FIELD_END = /[\s)]*(?:=\s*)?:((?:[^{}]|\{[^{}]*\})*)\}/y;

/** The specification of the field whose expression ends at `offset`. Absent also after a conversion, such as `!r`. */
export function specificationAt(text: string, offset: number): string | undefined {
  FIELD_END.lastIndex = offset;
  return FIELD_END.exec(text)?.[1];
}
