// The files that are marked to be skipped, and the CSV file that takes them to Import-Image -SkipListedIn.

/** A mark stands for a whole file, with all its pages and parts. It sends a "change" event. */
class Marks extends EventTarget {
    #paths = new Set(storage.read('marks', report.rows.flatMap(row => (row.isMarked && row.path ? [row.path] : []))));

    constructor() {
        super();
        if (!storage.write('marks', [...this.#paths])) {
            addNotice('This browser keeps nothing for this page, so save your marks before you close or reload it.');
        }

        // The same report may be open in another tab.
        addEventListener('storage', () => {
            this.#paths = new Set(storage.read('marks', [...this.#paths]));
            this.dispatchEvent(new Event('change'));
        });
    }

    get count() {
        return this.#paths.size;
    }

    /** @param {Row} row */
    has(row) {
        return row.path !== undefined && this.#paths.has(row.path);
    }

    /** @param {Row} row */
    toggle(row) {
        if (row.path !== undefined && !this.#paths.delete(row.path)) {
            this.#paths.add(row.path);
        }

        storage.write('marks', [...this.#paths]);
        this.dispatchEvent(new Event('change'));
    }

    /** Excel takes a file without the byte order mark for one in the system's code page. */
    save() {
        const lines = ['Path,EncodedPath', ...[...this.#paths].sort().map(Marks.#lineFor)];
        const file = new Blob([`\uFEFF${lines.join('\r\n')}\r\n`], { type: 'text/csv' });
        Object.assign(create('a'), { href: URL.createObjectURL(file), download: 'skip.csv' }).click();
    }

    /**
     * A full path never starts as a formula does. One that is more than plain ASCII is given once more, percent-encoded,
     * which survives any code page. So is one that an Excel with other separators would split or unquote.
     * @param {string} path
     */
    static #lineFor(path) {
        const encoded = /[^ -~]|[,;"]| $/.test(path) ? `path:${encodeURIComponent(path)}` : '';
        return `"${path.replaceAll('"', '""')}",${encoded}`;
    }
}
