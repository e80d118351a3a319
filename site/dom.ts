/** A new element. A string among its children is always text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (text: string, onclick: () => void): HTMLButtonElement =>
  element("button", { type: "button", onclick }, text);

/** Marks one of some buttons as chosen. */
export function press(all: Iterable<Element>, chosen: Element | undefined): void {
  for (const it of all) it.setAttribute("aria-pressed", String(it === chosen));
}
