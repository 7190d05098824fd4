// Bringing a part of the page up to date in place, so that the focus, the scroll and open folds stay.

export function morph(element, html, isBusy = () => false) {
  const template = document.createElement("template");
  template.innerHTML = html;
  children(element, template.content, isBusy);
  // The policy allows no style attribute, but a script may set what the equations need.
  for (const styled of element.querySelectorAll("math[data-style], math [data-style]")) {
    styled.style.cssText = styled.dataset.style;
  }
}

const kind = (node) => `${node.nodeName}#${node.id ?? ""}`;

function children(old, fresh, isBusy) {
  const wanted = [...fresh.childNodes];
  const ids = new Set(wanted.filter((node) => node.id).map(kind));
  const named = new Map([...old.children].filter((node) => node.id).map((node) => [kind(node), node]));
  let here = old.firstChild;
  const drop = () => {
    const gone = here;
    here = here.nextSibling;
    gone.remove();
  };
  for (const node of wanted) {
    const match = node.id && named.get(kind(node));
    while (here && here !== match && !ids.has(kind(here)) && (match || here.id)) drop();
    if (here && kind(here) === kind(node) && node.nodeName !== "math") {
      update(here, node, isBusy);
      here = here.nextSibling;
    } else {
      if (match) match.remove();
      old.insertBefore(node, here);
    }
  }
  while (here) drop();
}

function update(old, fresh, isBusy) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return;
  }
  const isControl = old.matches("input, select");
  if (isControl && isBusy(old)) return;
  const value = fresh.value;
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const wanted = fresh.getAttribute(name);
    if (name === "open" || wanted === old.getAttribute(name)) continue;
    if (wanted === null) old.removeAttribute(name);
    else old.setAttribute(name, wanted);
  }
  children(old, fresh, isBusy);
  if (isControl && old.value !== value) old.value = value;
}
