import { Dialog } from 'radix-ui';
import { describeProgress, progressValues } from '../shell/EngineStatus.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { ProblemBox } from '../ui/ProblemDetails.tsx';
import { Segments } from '../ui/Segments.tsx';
import { Sheet } from '../ui/Sheet.tsx';
import { FileList } from './FileList.tsx';
import { FillForm } from './FillForm.tsx';
import { cancelImport, closeImport, useImport } from './importing.ts';
import { ImportResult } from './ImportResult.tsx';
import { ImportTarget } from './ImportTarget.tsx';
import { useImportMode } from './opening.ts';
import { ProductionSteps } from './ProductionSteps.tsx';

const MODES = [
  { value: 'files', label: 'Dump, SQL or CSV' },
  { value: 'statistics', label: 'Plan like production' },
] as const;

function Failure() {
  const error = useImport((state) => state.error);
  if (!error) return null;
  if (error.kind === 'cancelled') return <p role="status">The import was cancelled. Nothing was changed.</p>;
  return (
    <ProblemBox problem={error}>
      <p className="muted">Nothing was changed.</p>
    </ProblemBox>
  );
}

function Content() {
  const mode = useImportMode();
  const progress = useImport((state) => state.progress);
  const imported = useImport((state) => state.imported);
  if (imported) return <ImportResult imported={imported} />;
  if (progress) {
    return (
      <Placeholder title={describeProgress(progress)}>
        <progress aria-label="Import" {...progressValues(progress)} />
        <button
          type="button"
          className="button outlined"
          disabled={progress.step === 'store'}
          onClick={cancelImport}
        >
          Cancel import
        </button>
      </Placeholder>
    );
  }
  if (mode === 'testData') {
    return (
      <FillForm>
        <Failure />
      </FillForm>
    );
  }
  return (
    <>
      <Segments
        label="What to import"
        value={mode}
        segments={MODES}
        onChange={(chosen) => useImportMode.setState(chosen, true)}
      />
      <div className="import-body scroll">
        {mode === 'statistics' && <ProductionSteps />}
        <FileList />
      </div>
      <Failure />
      <ImportTarget />
    </>
  );
}

export default function ImportDialog() {
  const isFill = useImportMode() === 'testData';
  // A stray click or key must not throw away minutes of loading.
  const onOpenChange = (): void => void (useImport.getState().progress || closeImport());
  return (
    <Dialog.Root open onOpenChange={onOpenChange}>
      <Sheet
        title={isFill ? 'Fill with test data' : 'Import'}
        className={isFill ? 'import narrow' : 'import'}
      >
        <Content />
      </Sheet>
    </Dialog.Root>
  );
}
