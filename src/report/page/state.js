// What the reader has chosen. The views change it through these functions, and so stay linked.

/**
 * @typedef {'rows' | 'selection' | 'layout' | 'colour'} Change
 * @typedef {{key: string, descending: boolean, value: (point: Point) => number}} Sorting
 */

const state = {
  /** @type {Map<Measure, [number, number]>} */
  filters: new Map(),
  /** @type {Point[]} those that pass the filters, in the table's order */
  shown: points,
  /** @type {Point | undefined} */
  selected: points[0],
  /** @type {Sorting} */
  sorting: {key: '#', descending: false, value: (point) => point.index},
  /** @type {Measure | undefined} */
  colour: undefined,
  /** The index, among those shown, of the table's first row. */
  pageStart: 0,
  /** Whether copies are combined. */
  folded: columns.length > 12 && groups.length < columns.length,
};

/** @type {{changes: Change[], redraw: () => void}[]} */
const watchers = [];

/**
 * @param {Change[]} changes
 * @param {() => void} redraw called now, and after each such change
 */
function watch(changes, redraw) {
  watchers.push({changes, redraw});
  redraw();
}

/** @param {Change[]} changes */
function announce(...changes) {
  for (const watcher of watchers) {
    if (changes.some((change) => watcher.changes.includes(change))) watcher.redraw();
  }
}

/** Applies the filters and the sorting. The selection stays among the points that are shown. */
function refreshRows() {
  const filters = [...state.filters];
  const {value, descending} = state.sorting;
  state.shown = points
    .filter(({index}) =>
      filters.every(([{at}, [low, high]]) => at[index] >= low && at[index] <= high),
    )
    .sort((a, b) => (descending ? value(b) - value(a) : value(a) - value(b)));
  announce('rows');
  if (!state.selected || !state.shown.includes(state.selected)) {
    state.selected = state.shown[0];
    announce('selection');
  }
}

/**
 * @param {Measure} measure
 * @param {?[number, number]} range null removes its filter
 */
function setFilter(measure, range) {
  if (range) state.filters.set(measure, range);
  else state.filters.delete(measure);
  refreshRows();
}

/** @param {Point | undefined} point undefined changes nothing */
function select(point) {
  if (!point || point === state.selected) return;
  state.selected = point;
  announce('selection');
}

/**
 * Selects the point that a key leads to.
 * @param {KeyboardEvent} event
 * @param {Point[]} order
 * @param {Object<string, number>} steps by key
 */
function selectByKey(event, order, steps) {
  const step = {Home: -Infinity, End: Infinity, PageUp: -10, PageDown: 10, ...steps}[event.key];
  if (!step || !state.selected || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  select(order[Math.max(0, Math.min(order.length - 1, order.indexOf(state.selected) + step))]);
}

/** @returns {Group[]} the columns as the reader wants them: combined, or one by one */
function shownGroups() {
  if (state.folded) return groups;
  return columns.map((column) => ({name: column.name, members: [column], summaries: [column]}));
}
