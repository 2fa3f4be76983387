// The filters in words, and the fields that set them from the keyboard.

/**
 * @param {Measure} measure
 * @param {[number, number]} range
 * @returns {Point[]} the lowest and the highest point in the range; none if it is empty
 */
function endsWithin({at}, [low, high]) {
  const inside = points.filter(({index}) => at[index] >= low && at[index] <= high);
  const places = inside.length ? finiteExtent(inside.map(({index}) => at[index])) : [];
  return places.map((place) => points[at.indexOf(place)]);
}

/**
 * @param {[Measure, [number, number]]} filter
 * @returns {HTMLElement} a button that tells the filter, and removes it
 */
function filterChip([measure, range]) {
  const ends = new Set(endsWithin(measure, range).map(measure.text));
  const text = `${measure.name}: ${[...ends].join(' to ') || 'none'} ×`;
  const chip = element('button', {type: 'button', title: 'Remove this filter'}, [text]);
  chip.onclick = () => {
    setFilter(measure, null);
    byId('filtered').focus({preventScroll: true});
  };
  return chip;
}

function showFilters() {
  const all = counted(points.length, 'point');
  byId('count').textContent = state.filters.size
    ? `${state.shown.length.toLocaleString('en')} of ${all}`
    : all;
  byId('chips').replaceChildren(...[...state.filters].map(filterChip));
  byId('clear').hidden = !state.filters.size;
}

/**
 * @param {Measure} measure
 * @param {string} id
 * @param {number} place of the bound; infinite for none
 * @returns {HTMLInputElement}
 */
function boundField(measure, id, place) {
  const labels = [...measure.marks].sort((a, b) => a[0] - b[0]).map(([, label]) => label);
  const field = /** @type {HTMLInputElement} */ (
    measure.isNumber
      ? element('input', {id, type: 'number', step: 'any', placeholder: 'any'})
      : element('select', {id}, [element('option', {value: ''}, ['any']), ...options(labels)])
  );
  const inside = place >= measure.low && place <= measure.high;
  const nearest = id === 'low' ? Math.ceil(place) : Math.floor(place);
  field.value = !inside ? '' : measure.isNumber ? String(place) : String(nearest);
  return field;
}

function showBounds() {
  if (byId('bounds').contains(document.activeElement)) return;
  const measure = measures[Number(byId('filtered').value)];
  const range = state.filters.get(measure) ?? [-Infinity, Infinity];
  const [low, high] = [boundField(measure, 'low', range[0]), boundField(measure, 'high', range[1])];
  low.oninput = high.oninput = () =>
    setFilter(
      measure,
      low.value || high.value
        ? [Number(low.value || -Infinity), Number(high.value || Infinity)]
        : null,
    );
  byId('bounds').replaceChildren(
    element('label', {}, ['from ', low]),
    ' ',
    element('label', {}, ['to ', high]),
  );
}

function startFilters() {
  watch(['rows'], showFilters);
  byId('filter').hidden = points.length < 2;
  if (points.length < 2) return;
  byId('filtered').append(...options(measures.map((measure) => measure.name)));
  byId('filtered').onchange = showBounds;
  watch(['rows'], showBounds);
  byId('clear').onclick = () => {
    byId('download').focus({preventScroll: true});
    state.filters.clear();
    refreshRows();
  };
}
