import { Check, Copy } from 'lucide-react';
import { useEffect, useState } from 'react';
import { formatCount } from '../../engine/analysis/quantities.ts';
import { copyText } from '../ui/clipboard.ts';

/** Copies its link as it appears, so that the clipboard always holds the one that is showing. */
export function LinkField({ link }: { readonly link: string }) {
  const [isCopied, setCopied] = useState<boolean>();
  useEffect(() => void copyText(link).then(setCopied), [link]);
  return (
    <div className="share-link">
      <input
        className="field mono"
        aria-label="Link"
        readOnly
        value={link}
        onFocus={({ target }) => target.select()}
      />
      <button type="button" className="button primary" onClick={() => void copyText(link).then(setCopied)}>
        <Copy />
        Copy link
      </button>
      <p role="status">
        {isCopied && <Check />}
        {isCopied !== undefined && (
          <b>
            {isCopied ? 'Link copied' : 'Not copied yet: press Copy link, or select the link and copy it'}
          </b>
        )}
        <span className="muted">{formatCount(link.length)} characters</span>
      </p>
    </div>
  );
}
