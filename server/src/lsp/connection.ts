import type { Readable, Writable } from "node:stream";
import {
  type Connection,
  createConnection,
  ErrorCodes,
  Message,
  type RequestMessage,
  type ResponseMessage,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver/node";

type Phase = "new" | "running" | "shutDown";

/** A connection over stdio that answers the messages which no handler should see: malformed, too early or too late. */
export function connectToEditor(input: Readable, output: Writable): Connection {
  const reader = new StreamMessageReader(input);
  const writer = new StreamMessageWriter(output);
  let phase: Phase = "new";

  const refuse = (id: ResponseMessage["id"], code: number, message: string) => {
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
    return writer.write(response);
  };
  const handleMessage = (message: Message, next: (message: Message) => void | Promise<void>) => {
    if (Message.isRequest(message)) {
      const fault = faultIn(message, phase);
      if (fault) return refuse(message.id, ...fault);
      if (message.method === "initialize") phase = "running";
      if (message.method === "shutdown") phase = "shutDown";
    } else if (!Message.isNotification(message) && !Message.isResponse(message)) {
      const id = (message as Partial<RequestMessage> | null)?.id ?? null;
      return refuse(id, ErrorCodes.InvalidRequest, "A request needs a method, and an id that is a number or a string.");
    }
    return next(message);
  };

  const connection = createConnection(reader, writer, { messageStrategy: { handleMessage } });
  reader.onError((error) => void refuse(null, ErrorCodes.ParseError, `The message cannot be read: ${error.message}`));
  const exit = () => process.exit(phase === "shutDown" ? 0 : 1);
  // The last messages may still be queued when the input ends, and one of them may be `shutdown`.
  input.on("end", () => setTimeout(exit, 100));
  return connection;
}

function faultIn({ method, params }: RequestMessage, phase: Phase): [code: number, message: string] | undefined {
  if (phase === "shutDown") return [ErrorCodes.InvalidRequest, "The server has been shut down."];
  if (method !== "initialize") {
    return phase === "new" ? [ErrorCodes.ServerNotInitialized, "The first request must be `initialize`."] : undefined;
  }
  if (phase !== "new") return [ErrorCodes.InvalidRequest, "The server is already initialized."];
  const hasCapabilities =
    typeof params === "object" && params !== null && "capabilities" in params && params.capabilities;
  return hasCapabilities ? undefined : [ErrorCodes.InvalidParams, "`initialize` needs `capabilities`."];
}

export function describeError(error: unknown): string {
  return error instanceof Error ? (error.stack ?? error.message) : String(error);
}
