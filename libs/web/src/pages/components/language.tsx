import { ENGLISH, type Shown, type Translate } from '@rolebook/languages';
import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';

export const TextContext = createContext<Translate>(ENGLISH);

/** Writes texts in the language of the page, or of the part of it that the component is in. */
export function useText(): Translate {
  return useContext(TextContext);
}

/** A part of a translated page that only admins see. */
export function InEnglish({ children }: { children: ComponentChildren }): VNode {
  if (useText() === ENGLISH) return <>{children}</>;
  return (
    <TextContext.Provider value={ENGLISH}>
      <div lang="en">{children}</div>
    </TextContext.Provider>
  );
}

/** A text that may have stayed English. */
export function Worded({ text, lang }: Shown): VNode {
  return lang ? <span lang={lang}>{text}</span> : <>{text}</>;
}
