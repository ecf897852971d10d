import { Download, TriangleAlert } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { formatCount } from '../../engine/analysis/quantities.ts';
import { anonymize } from '../../engine/share/anonymize/anonymize.ts';
import { documentPlans, documentSides } from '../../engine/share/contents.ts';
import type { PlanDocument } from '../../engine/share/document.ts';
import { fittedLink, withoutDatabase } from '../../engine/share/fitted-link.ts';
import { CHAT_LINK_CHARACTERS, MAX_LINK_CHARACTERS } from '../../engine/share/link.ts';
import { plansToString } from '../../engine/write/write.ts';
import { currentDocument } from '../state/documents.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { CarriedDatabase, withItsDatabase } from './CarriedDatabase.tsx';
import { DOCUMENT_EXPORT, EXPORTS, type Export, type Shared } from './exports.ts';
import { LinkField } from './LinkField.tsx';

const PREVIEW_CHARACTERS = 200_000;

function Preview({ shared: { document, plan } }: { readonly shared: Shared }) {
  const text = useMemo(() => {
    const plans = plan ? [plan.plan, ...(document.run ? [plan.internals] : [])] : [];
    const texts = plans.map((each) => plansToString([each], 'text'));
    const compared = Object.values(documentSides(document, plan?.plan) ?? {}).filter(
      (side) => side.plan !== plan?.plan,
    );
    return [
      document.query,
      texts.join('\n\nThe same with its debug fields and range table, which are shared too:\n\n'),
      ...compared.map((side) => `${side.title} of the comparison:\n\n${plansToString([side.plan], 'text')}`),
    ]
      .join('\n\n')
      .trim();
  }, [document, plan]);
  return (
    <pre className="share-preview scroll mono" role="region" aria-label="What is shared" tabIndex={0}>
      {text.slice(0, PREVIEW_CHARACTERS)}
      {text.length > PREVIEW_CHARACTERS && '\n… The Planscope file holds the rest.'}
    </pre>
  );
}

export default function SharePanel() {
  const [current] = useState(currentDocument);
  const [whole, setWhole] = useState(current.ownDatabase ? undefined : current);
  useEffect(() => void withItsDatabase(current).then(setWhole), [current]);
  return whole ? <Sharing original={whole} /> : <Placeholder title="Making the link…" />;
}

function Sharing({ original }: { readonly original: PlanDocument }) {
  const [carriesDatabase, setCarriesDatabase] = useState(true);
  const [isAnonymous, setAnonymous] = useState(false);
  const [fault, setFault] = useState<string>();
  const shared = useMemo((): Shared => {
    const document = isAnonymous
      ? anonymize(original)
      : carriesDatabase
        ? original
        : withoutDatabase(original);
    return {
      document,
      plan: documentPlans(document)[0],
      ...fittedLink(document, location.origin + location.pathname),
    };
  }, [original, isAnonymous, carriesDatabase]);
  const { link, leftOut, plan } = shared;
  const opens = link.length <= MAX_LINK_CHARACTERS;

  const save = async (chosen: Export): Promise<void> => {
    setFault(undefined);
    try {
      await chosen.save(shared);
    } catch (error) {
      setFault(error instanceof Error ? error.message : String(error));
    }
  };

  return (
    <>
      <p className="muted">
        The link itself holds {plan ? 'the plan, its timings and its SQL' : 'your SQL'}. Nothing is uploaded.
      </p>
      {opens && <LinkField key={link} link={link} />}
      {link.length > CHAT_LINK_CHARACTERS && (
        <p className="caveat warning" role="status">
          <TriangleAlert />
          <span>
            At {formatCount(link.length)} characters, this link is too long for{' '}
            {opens ? 'many chat tools' : 'a browser'}.{' '}
            <button type="button" onClick={() => void save(DOCUMENT_EXPORT)}>
              Save a file instead
            </button>
          </span>
        </p>
      )}
      {leftOut === 'setup' && original.setup !== '' && (
        <p className="caveat warning" role="status">
          <TriangleAlert />
          The Setup does not fit into a link, so this one shows the plan but cannot run the query. The
          Planscope file holds it.
        </p>
      )}
      {original.ownDatabase && !isAnonymous && (
        <CarriedDatabase
          database={original.ownDatabase}
          isWanted={carriesDatabase}
          fitsLink={!leftOut}
          onChange={setCarriesDatabase}
        />
      )}
      <label className="share-option">
        <input
          type="checkbox"
          checked={isAnonymous}
          onChange={({ target }) => setAnonymous(target.checked)}
        />
        <b>Anonymize</b>
        <span className="muted">
          Replaces names and literals and leaves the Setup out, in the link and in every file.
        </span>
      </label>
      {isAnonymous && <Preview shared={shared} />}
      <h3 className="heading">Export</h3>
      <div className="share-exports">
        {EXPORTS.map((item) => (
          <button
            key={item.label}
            type="button"
            className="button outlined"
            disabled={!plan && item !== DOCUMENT_EXPORT}
            onClick={() => void save(item)}
          >
            <Download className="muted" />
            <b>{item.label}</b>
            <span className="muted">{item.use}</span>
          </button>
        ))}
      </div>
      {fault && (
        <p className="caveat warning" role="alert">
          <TriangleAlert />
          {fault}
        </p>
      )}
    </>
  );
}
