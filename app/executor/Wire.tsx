import { formatBytes, formatCount } from '../../engine/analysis/quantities.ts';
import type { Destination } from '../../engine/postgres/wasm/executor-probe.ts';
import type { ExecutorTrace } from '../../engine/trace/executor-trace.ts';
import type { WireMessage } from '../../engine/trace/wire.ts';
import { Disclosure } from '../ui/Disclosure.tsx';

const TO_CLIENT = 'Each row that the plan returns is converted and sent to the client.';
const RECEIVERS: Partial<Record<Destination, string>> = {
  None: 'The plan’s rows, if it has any, are thrown away without being converted or sent.',
  Remote: TO_CLIENT,
  RemoteExecute: TO_CLIENT,
  Tuplestore: 'The rows are stored until the statement is done, and only then sent to the client.',
  IntoRel: 'The rows are written into the new table.',
  TransientRel: 'The rows are written into new storage for the materialized view.',
  ExplainSerialize: 'Each row is converted as for a client, measured, and thrown away.',
};

function Message({
  message: { code, name, bytes, count, fields },
  startsOpen,
}: {
  readonly message: WireMessage;
  readonly startsOpen: boolean;
}) {
  const summary = (
    <>
      <code className="chip">{code}</code>
      <b>{count ? `${formatCount(count)} more ${name}${count > 1 ? 's' : ''}` : name}</b>
      {fields.length === 1 && code !== 'T' && <code className="clip muted">{fields[0]?.value}</code>}
      <span className="spacer" />
      <span className="figures">{formatBytes(bytes)}</span>
    </>
  );
  if (code !== 'T' && (code !== 'D' || count)) return <div className="plain-message">{summary}</div>;
  return (
    <Disclosure summary={summary} startsOpen={startsOpen} className="message-fields">
      {() =>
        fields.map((field, index) => (
          <div key={index}>
            <span className="clip">{field.name}</span>
            <span>
              {field.hex === null ? (
                <i className="muted">NULL: a length of −1 and no bytes</i>
              ) : field.value === null ? (
                <i className="muted">Not decoded here</i>
              ) : (
                <code>{field.value}</code>
              )}
              {field.hex && <code className="muted note">{field.hex}</code>}
            </span>
            <span className="muted">{formatBytes(field.bytes)}</span>
          </div>
        ))
      }
    </Disclosure>
  );
}

export function Wire({ trace: { statements, messages } }: { readonly trace: ExecutorTrace }) {
  const destination = statements[0]?.destination;
  return (
    <section className="trace-card" aria-label="Where the rows go">
      <h2 className="heading">Where the rows go</h2>
      <p>
        {destination ? <code>Dest{destination}</code> : 'The plan was not run, so no row went anywhere.'}{' '}
        <span className="muted">{destination && RECEIVERS[destination]}</span>
      </p>
      <p className="muted">
        The server’s answer is {formatBytes(messages.reduce((sum, { bytes }) => sum + bytes, 0))} on the wire:
      </p>
      {messages.map((message, index) => (
        <Message key={index} message={message} startsOpen={messages[index - 1]?.code !== 'D'} />
      ))}
    </section>
  );
}
