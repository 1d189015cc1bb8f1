// The body of a function that measures a page in the browser, for test_report_page.py.
const within = (inner, outer) => inner.left >= outer.left && inner.right <= outer.right &&
                                 inner.top >= outer.top && inner.bottom <= outer.bottom;
const meet = (a, b) => a.left < b.right && b.left < a.right && a.top + 2 < b.bottom && b.top + 2 < a.bottom;
const diagrams = {};
for (const svg of document.querySelectorAll(".diagram")) {
    // The row whose line passes through a mark, and its slope there: 1 falls, -1 rises, 0 crosses.
    const edge = end => {
        const {cx, cy} = svg.querySelector("circle." + end), x = cx.baseVal.value, y = cy.baseVal.value;
        const has = (row, dx, dy) => [...row.querySelectorAll(".wave")].some(
            line => line.isPointInStroke(Object.assign(svg.createSVGPoint(), {x: x + dx, y: y + dy})));
        const row = [...svg.querySelectorAll(".row")].find(row => has(row, 0, 0));
        return {pin: row.querySelector(".pin").textContent, x,
                slope: has(row, 1.5, 5) - has(row, 1.5, -5)};
    };
    const ends = selector => { const b = svg.querySelector(selector).getBBox(); return [b.x, b.x + b.width]; };
    const boxes = [...svg.querySelectorAll("text")].map(text => text.getBoundingClientRect());
    const scale = svg.querySelector(".scale");
    diagrams[svg.closest("article").querySelector("code").textContent] = {
        from: edge("from"), to: edge("to"), deadline: ends(".deadline")[0],
        measured: ends(".measured .line"), limit: ends(".limit .line"),
        labels: [".measured", ".limit"].map(name => svg.querySelector(name).textContent),
        px_per_ns: scale.getBBox().width / parseFloat(scale.nextElementSibling.textContent),
        is_tidy: boxes.every(a => within(a, svg.getBoundingClientRect()) &&
                                  boxes.every(b => a == b || !meet(a, b))),
    };
}
const luminance = colour => colour.match(/[\d.]+/g).slice(0, 3).map(part => part / 255)
    .map(v => v <= 0.04045 ? v / 12.92 : ((v + 0.055) / 1.055) ** 2.4)
    .reduce((sum, v, i) => sum + v * [0.2126, 0.7152, 0.0722][i], 0.05);
const paper = luminance(getComputedStyle(document.body).backgroundColor);
const inks = [...document.querySelectorAll("h1, p, td, small, span, a, text, .wave")].map(element => {
    const style = getComputedStyle(element);
    return luminance(element.matches("text") ? style.fill : element.matches("path") ? style.stroke : style.color);
});
return {diagrams, is_dark: paper < 0.5,
        contrast: Math.min(...inks.map(ink => Math.max(ink / paper, paper / ink))),
        overflow: document.documentElement.scrollWidth - document.documentElement.clientWidth};
