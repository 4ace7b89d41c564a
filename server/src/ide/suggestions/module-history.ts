/** Standard modules that the target version has lost, or has yet to gain. */
import { code } from "../../diagnostics/wording";
import type { Project } from "../../project/project";
import { formatVersion } from "../../syntax/version";

const use = (...modules: string[]): string => `use ${modules.map(code).join(" or ")} instead`;
const install = (name: string): string => `the package ${code(name)} replaces it`;

/** From the notes of each release, and from PEP 594. */
const REPLACEMENTS: ReadonlyMap<string, string> = new Map([
  ["dummy_threading", use("threading")],
  ["_dummy_thread", use("_thread")],
  ["formatter", use("textwrap")],
  ["parser", use("ast")],
  ["symbol", use("ast")],
  ["binhex", use("base64")],
  ["asynchat", use("asyncio")],
  ["asyncore", use("asyncio")],
  ["distutils", install("setuptools")],
  ["imp", use("importlib")],
  ["smtpd", install("aiosmtpd")],
  ["aifc", install("standard-aifc")],
  ["audioop", install("audioop-lts")],
  ["cgi", use("urllib.parse", "email.message")],
  ["cgitb", use("traceback")],
  ["chunk", install("standard-chunk")],
  ["crypt", use("hashlib")],
  ["imghdr", install("filetype")],
  ["lib2to3", install("libcst")],
  ["mailcap", use("mimetypes")],
  ["nntplib", install("pynntp")],
  ["ossaudiodev", install("pygame")],
  ["pipes", use("subprocess", "shlex")],
  ["sndhdr", install("filetype")],
  ["spwd", install("python-pam")],
  ["sunau", install("standard-sunau")],
  ["telnetlib", install("telnetlib3")],
  ["uu", use("base64")],
  ["xdrlib", install("standard-xdrlib")],
]);

const BACKPORTS: ReadonlyMap<string, string> = new Map([
  ["graphlib", "graphlib-backport"],
  ["tomllib", "tomli"],
  ["zoneinfo", "backports.zoneinfo"],
]);

/** Python 2's modules that Python 3 has under another name. */
export const RENAMED_MODULES: ReadonlyMap<string, string> = new Map([
  ["__builtin__", "builtins"],
  ["BaseHTTPServer", "http.server"],
  ["commands", "subprocess"],
  ["ConfigParser", "configparser"],
  ["Cookie", "http.cookies"],
  ["cookielib", "http.cookiejar"],
  ["copy_reg", "copyreg"],
  ["cPickle", "pickle"],
  ["cStringIO", "io"],
  ["HTMLParser", "html.parser"],
  ["httplib", "http.client"],
  ["Queue", "queue"],
  ["SimpleHTTPServer", "http.server"],
  ["SocketServer", "socketserver"],
  ["StringIO", "io"],
  ["thread", "_thread"],
  ["Tkinter", "tkinter"],
  ["urllib2", "urllib.request"],
  ["urlparse", "urllib.parse"],
  ["xmlrpclib", "xmlrpc.client"],
]);

/** Absent for a module that is not a standard one, or that the target has. */
export function lifetimeWords(project: Project, module: string): string | undefined {
  const { version } = project.target;
  const lifetime = project.standardModuleLifetime(module);
  if (!lifetime) return undefined;
  const withAdvice = (fact: string, advice: string | undefined): string => (advice ? `${fact}: ${advice}` : fact);
  if (lifetime.last !== undefined && version > lifetime.last)
    return withAdvice(
      `${code(module)} was removed in Python ${formatVersion(lifetime.last + 1)}`,
      REPLACEMENTS.get(module),
    );
  if (version >= lifetime.first) return undefined;
  const backport = BACKPORTS.get(module);
  return withAdvice(
    `${code(module)} needs Python ${formatVersion(lifetime.first)} or newer, but the target is Python ${formatVersion(version)}`,
    backport && `the package ${code(backport)} stands in for it`,
  );
}
