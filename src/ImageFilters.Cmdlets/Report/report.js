addEventListener('input', ({ target }) => {
    if (target.type === 'range') {
        target.parentElement.style.setProperty('--split', `${target.value}%`);
    } else if (target.type === 'checkbox') {
        for (const image of target.closest('figure').querySelectorAll('img')) {
            for (const side of ['width', 'height']) {
                image.setAttribute(side, image.getAttribute(side) * (target.checked ? 2 : 0.5));
            }
        }
    }
});

addEventListener('DOMContentLoaded', () => {
    const find = selector => document.querySelector(selector);
    const [table, entries] = [find('tbody'), find('main')];
    const names = new Intl.Collator(undefined, { numeric: true });
    const plain = text => text.normalize().toLowerCase();
    const pictures = [...table.rows].map(row => {
        // A change that is not known shows as a question mark, and sorts last.
        const [noise, left, change] = [1, 2, 3].map(column => parseFloat(row.cells[column].textContent.replace('?', '-1')));
        const link = row.querySelector('a');
        return { row, entry: find(link.hash).parentElement, name: link.textContent, noise, left, change };
    });

    function filter() {
        const name = plain(find('#name').value);
        const [noise, change] = ['#noise', '#change'].map(field => find(field).valueAsNumber || -1);
        for (const picture of pictures) {
            const isWanted = plain(picture.name).includes(name) && picture.noise >= noise && picture.change >= change;
            picture.row.hidden = picture.entry.hidden = !isWanted;
        }

        find('output').value = `${pictures.filter(picture => !picture.row.hidden).length} of ${pictures.length} shown`;
    }

    function sort(header) {
        const key = header.dataset.key;
        const ascends = header.ariaSort ? header.ariaSort === 'descending' : key === 'name';
        const compare = key === 'name' ? (a, b) => names.compare(a.name, b.name) : (a, b) => a[key] - b[key];
        pictures.sort((a, b) => (ascends ? compare(a, b) : compare(b, a)));
        find('[aria-sort]').removeAttribute('aria-sort');
        header.setAttribute('aria-sort', ascends ? 'ascending' : 'descending');
        arrange();
    }

    function arrange() {
        for (const picture of pictures) {
            table.append(picture.row);
            entries.append(picture.entry);
        }
    }

    find('search').addEventListener('input', filter);
    document.querySelectorAll('[data-key]').forEach(header => header.addEventListener('click', () => sort(header)));
    arrange();
    filter();
});
