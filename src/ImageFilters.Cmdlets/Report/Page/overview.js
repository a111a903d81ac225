// The list of everything in the batch, with its counts, its filter and its order.

/** @type {Record<Kind, string>} */
const kindNames = {
    failed: 'failed',
    changed: 'changed',
    blank: 'blank and left out',
    leftAsItIs: 'left as they are',
    neededNothing: 'needed nothing',
    leftOut: 'left out',
};

/** Rows are added as they are scrolled to, so a long list opens as fast as a short one. */
const rowsAtATime = 50;

const nameOrder = new Intl.Collator(undefined, { numeric: true });

/** @type {Record<string, (a: Row, b: Row) => number>} The rows come with the riskiest first, and sorting is stable. */
const orders = {
    risk: () => 0,
    name: (a, b) => nameOrder.compare(a.name, b.name),
    change: (a, b) => (b.change ?? -1) - (a.change ?? -1),
    noise: (a, b) => (b.noise ?? -1) - (a.noise ?? -1),
};

/**
 * Finds the text anywhere in a name. As in PowerShell, * stands for any characters and ? for one, and either slash will do.
 * @param {string} text
 * @returns {(row: Row) => boolean}
 */
function nameFilter(text) {
    /** @param {string} name */
    const plain = name => name.normalize().toLowerCase().replaceAll('\\', '/');
    const pieces = plain(text.trim()).split('*').map(piece => piece.replace(/[$()+.[\]^{|}]/g, '\\$&').replaceAll('?', '.'));
    const patterns = pieces.map(piece => new RegExp(piece, 'su'));

    // One piece after another: a single expression with many stars could take for ever.
    /** @param {string} name */
    function matches(name) {
        let rest = plain(name);
        return patterns.every(pattern => {
            const found = pattern.exec(rest);
            rest = found ? rest.slice(found.index + found[0].length) : '';
            return found !== null;
        });
    }

    const isFullPath = /^(\/|[a-z]:)/.test(plain(text.trim()));
    return row => matches(row.name) || (isFullPath && matches(row.path ?? ''));
}

/**
 * Without its command's name, an idle step's "It needed nothing" would seem to deny what another step has done.
 * @param {Row} row
 */
function sentencesOf(row) {
    const hasChanged = row.kind === 'changed' || row.kind === 'blank';
    return row.steps.filter(step => !(hasChanged && step.isIdle)).map(step => step.words).join(' ');
}

class Overview {
    /** @type {Row[]} Those that the filter lets through, in the chosen order. */
    rows = [];

    #list = byId('rows');
    #filter = find('#filter', HTMLInputElement);
    #order = find('#order', HTMLSelectElement);
    #kind = 'all';
    #marks;
    #open;

    /**
     * @param {Marks} marks
     * @param {(row: Row) => void} open
     */
    constructor(marks, open) {
        this.#marks = marks;
        this.#open = open;
        this.#describe();
        this.#addCounts();

        const kept = storage.read('list', { filter: '', order: 'risk', kind: 'all', length: 0, scroll: 0 });
        [this.#filter.value, this.#order.value, this.#kind] = [kept.filter, kept.order, kept.kind];
        this.#arrange();
        this.#extendTo(kept.length);
        history.scrollRestoration = 'manual';
        scrollTo(0, kept.scroll);

        const extend = () => this.#extendTo(this.#list.children.length + rowsAtATime);
        new IntersectionObserver(([end]) => end.isIntersecting && extend(), { rootMargin: '600px' }).observe(byId('more'));
        byId('more').addEventListener('click', extend);
        byId('save').addEventListener('click', () => marks.save());
        this.#filter.addEventListener('input', () => this.#choose(this.#kind));
        this.#order.addEventListener('change', () => this.#choose(this.#kind));
        marks.addEventListener('change', () => this.#showMarks());
        addEventListener('scroll', () => this.#remember());
    }

    /**
     * Brings a row into sight, and gives it the keyboard.
     * @param {Row} row
     */
    reveal(row) {
        const index = this.rows.indexOf(row);
        if (index >= 0) {
            this.#extendTo(index + 1);
            find('.open', HTMLElement, this.#list.children[index]).focus();
        }
    }

    #describe() {
        const files = new Set(report.rows.map(row => row.path ?? row)).size;
        const pictures = report.rows.filter(row => row.view);
        const folder = report.folder && ` in ${report.folder}`;
        byId('summary').textContent = `${counted(files, 'source')}${folder}, ${report.made}. Open a picture to compare it.`;
        if (!report.isComplete) {
            addNotice('The run was stopped early.');
        }

        const lacking = pictures.filter(row => row.detail !== 'full').length;
        if (lacking > 0) {
            addNotice(`Full detail of ${lacking} of the ${counted(pictures.length, 'picture')} did not fit in this page's ${report.limit}. `
                + 'To see all of them at 100%, make the report with -FullDetail, which puts them in a folder beside it.');
        }
    }

    #addCounts() {
        const counts = Object.entries(kindNames)
            .map(([kind, name]) => ({ kind, name, count: report.rows.filter(row => row.kind === kind).length }))
            .filter(({ count }) => count > 0);
        const all = { kind: 'all', name: 'in all', count: report.rows.length };
        for (const { kind, name, count } of [all, ...counts, { kind: 'marked', name: 'marked to skip', count: 0 }]) {
            const words = count === 1 ? name.replace('they are', 'it is') : name;
            const button = Object.assign(create('button', create('b', `${count}`), ` ${words}`), { type: 'button', value: kind });
            button.addEventListener('click', () => this.#choose(kind));
            byId('kinds').append(button);
        }
    }

    /** @param {string} kind */
    #choose(kind) {
        this.#kind = kind;
        this.#arrange();
        this.#remember();
    }

    #arrange() {
        /** @param {Row} row */
        const isOfKind = row => (this.#kind === 'marked' ? this.#marks.has(row) : this.#kind === 'all' || this.#kind === row.kind);
        this.rows = report.rows.filter(isOfKind).filter(nameFilter(this.#filter.value)).sort(orders[this.#order.value]);
        for (const button of byId('kinds').querySelectorAll('button')) {
            button.ariaPressed = `${button.value === this.#kind}`;
        }

        byId('shown').textContent = `${this.rows.length} of ${report.rows.length} shown`;
        this.#list.replaceChildren();
        this.#extendTo(rowsAtATime);
    }

    /** @param {number} length */
    #extendTo(length) {
        for (const row of this.rows.slice(this.#list.children.length, length)) {
            this.#list.append(this.#itemFor(row));
        }

        byId('more').hidden = this.#list.children.length === this.rows.length;
        this.#showMarks();
    }

    /** @param {Row} row */
    #itemFor(row) {
        const item = find('li', HTMLElement, document.importNode(find('#row', HTMLTemplateElement).content, true));
        item.dataset.kind = row.kind;
        find('.name', HTMLElement, item).textContent = row.name;
        find('.brief', HTMLElement, item).textContent = row.brief;
        find('.remark', HTMLElement, item).textContent = row.cause ?? sentencesOf(row);
        find('.open', HTMLElement, item).addEventListener('click', () => this.#open(row));
        if (row.thumbnail !== undefined) {
            find('.thumbnail', HTMLElement, item).classList.add('filled');
            loadPicture(find('img', HTMLImageElement, item), row.thumbnail);
        }

        const box = find('input', HTMLInputElement, item);
        box.ariaLabel = `Skip ${row.name}`;
        box.addEventListener('change', () => this.#marks.toggle(row));
        find('.skip', HTMLElement, item).hidden = row.path === undefined;
        return item;
    }

    #showMarks() {
        for (const [index, box] of this.#list.querySelectorAll('input').entries()) {
            box.checked = this.#marks.has(this.rows[index]);
        }

        const count = this.#marks.count;
        find('#kinds [value=marked] b', HTMLElement).textContent = `${count}`;
        byId('marks-help').textContent = count === 0
            ? 'Mark the results that you do not want.'
            : `${counted(count, 'file')} marked. Give the saved file to Import-Image -SkipListedIn.`;
    }

    #remember() {
        const length = this.#list.children.length;
        storage.write('list', { filter: this.#filter.value, order: this.#order.value, kind: this.#kind, length, scroll: scrollY });
    }
}
