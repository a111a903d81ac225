// Puts the page together. The scripts share one scope, in the order that ReportPage.cs gives.

const marks = new Marks();

/** @type {Overview} */
const overview = new Overview(marks, row => viewer.open(row));
const viewer = new Viewer(marks, overview);

// A timer that is set in an animation frame runs once that frame has been painted.
requestAnimationFrame(() => setTimeout(() => performance.mark('overview')));
