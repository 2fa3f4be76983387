// Builds the page's elements. Users' text only ever becomes a text node.

/**
 * Spells out control characters, and the marks that would reverse the text around them.
 * @param {string} text
 * @returns {string}
 */
function visible(text) {
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g, (character) => {
    const hex = character.charCodeAt(0).toString(16);
    return hex.length > 2 ? `\\u${hex}` : `\\x${hex.padStart(2, '0')}`;
  });
}

/**
 * @param {string} tag
 * @param {Object<string, string | number>} attributes
 * @param {(Node | string)[]} children
 * @returns {HTMLElement}
 */
function element(tag, attributes = {}, children = []) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  for (const child of children) made.append(typeof child === 'string' ? visible(child) : child);
  return made;
}

/**
 * @param {string} id
 * @returns {HTMLInputElement} typed as the richest kind of element that the scripts use
 */
function byId(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {[string, string][]} pairs
 * @returns {HTMLElement[]} the children of a description list
 */
function descriptions(pairs) {
  return pairs.flatMap(([name, text]) => [element('dt', {}, [name]), element('dd', {}, [text])]);
}

/**
 * @param {string[]} names
 * @returns {HTMLElement[]} options whose values are their indices
 */
function options(names) {
  return names.map((name, value) => element('option', {value}, [name]));
}

/**
 * @param {number} count
 * @param {string} noun
 * @returns {string} such as "1 point" or "10,000 points"
 */
function counted(count, noun) {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/**
 * @param {number} value
 * @returns {string} at most four significant digits, or all that stand before the point
 */
function rounded(value) {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

/**
 * Cuts a name for a narrow place: "rate[xray.1]" at its brackets, "offer.bw" at its last dot.
 * @param {string} name
 * @returns {string[]} one or two lines
 */
function nameLines(name) {
  const cut = name.match(/^([^[]+)\[(.+)\]$/s) ?? name.match(/^(.+)(\.[^.\d][^.]*)$/s);
  return cut ? cut.slice(1) : [name];
}

/**
 * @template Item
 * @param {Item[]} items
 * @param {number} most
 * @returns {Item[][]} as few runs as can be of at most that many items, about equally long
 */
function evenRuns(items, most) {
  const size = Math.ceil(items.length / Math.ceil(items.length / most));
  const runs = [];
  for (let i = 0; i < items.length; i += size) runs.push(items.slice(i, i + size));
  return runs;
}
