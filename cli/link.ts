import { anonymize } from '../engine/share/anonymize/anonymize.ts';
import { fittedLink } from '../engine/share/fitted-link.ts';
import { CHAT_LINK_CHARACTERS, MAX_LINK_CHARACTERS } from '../engine/share/link.ts';
import { CommandFailure } from './failure.ts';
import { readDocuments } from './input.ts';

export interface LinkFlags {
  readonly base: string;
  readonly anonymize?: true;
}

export async function link(file: string | undefined, flags: LinkFlags): Promise<void> {
  const links = (await readDocuments(file)).map((document) =>
    fittedLink(flags.anonymize ? anonymize(document) : document, flags.base),
  );
  for (const {
    link: { length },
    leftOut,
  } of links) {
    const advice = 'Send the file itself: the app opens it.';
    if (length > MAX_LINK_CHARACTERS)
      throw new CommandFailure(`A link of ${length} characters is too long for a browser. ${advice}`);
    if (leftOut)
      console.error(`warning: the ${leftOut} does not fit into the link, and is left out. ${advice}`);
    if (length > CHAT_LINK_CHARACTERS)
      console.error(`warning: a link of ${length} characters is too long for many chat tools. ${advice}`);
  }
  console.log(links.map((each) => each.link).join('\n'));
}
