namespace ImageFilters.Codecs;

/// <summary>A page of a PDF, with what it inherits from the page tree as its own.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Reference">Null for a page that is written inside its parent.</param>
/// <param name="Entries">Its dictionary.</param>
internal sealed record PdfPage(int Number, PdfReference? Reference, PdfValue Entries)
{
    private static readonly string[] Inherited = ["Resources", "MediaBox", "CropBox", "Rotate"];

    /// <summary>What viewers take a page without a size for.</summary>
    private static readonly PageBox Letter = new(0, 0, 612, 792);

    public PageBox Paper => PageBox.Of(Entries["MediaBox"]) is { IsEmpty: false } paper ? paper : Letter;

    /// <summary>The part that a viewer shows.</summary>
    public PageBox Shown => PageBox.Of(Entries["CropBox"])?.Within(Paper) is { IsEmpty: false } part ? part : Paper;

    /// <summary>From the page's space to a screen's, whose y axis points down, but for a shift.</summary>
    public Affine ToScreen => Affine.Scaling(1, -1).Then(Affine.Rotation((Entries["Rotate"].Integer ?? 0) / 90 * 90));

    public PaintState FirstState => new(PdfMatrix.Identity, Shown);

    /// <summary>It has a note, a stamp, a form field or the like.</summary>
    public bool HasNotes => Entries["Annots"].Items.Any(note => note["Subtype"].Name is not (null or "Link" or "Popup"));

    public double UnitsAnInch => 72 / (Entries["UserUnit"].Number is > 0 and var unit ? unit : 1);

    /// <summary>Walks the page tree without recursion, and adds its inner nodes to <paramref name="nodes"/>.</summary>
    public static List<PdfPage> FindAll(PdfObjects objects, HashSet<PdfReference> nodes, CancellationToken cancellation)
    {
        List<PdfPage> pages = [];
        var waiting = new Stack<(PdfValue Node, DictionaryToken? Parent)>([(objects.Catalog["Pages"], null)]);
        while (waiting.TryPop(out (PdfValue Node, DictionaryToken? Parent) next))
        {
            cancellation.ThrowIfCancellationRequested();

            // A tree that leads to something else, such as a form or a font, has lost a page.
            bool isOther = next.Node["Type"].Name is not (null or "Page" or "Pages") && next.Node["Contents"].IsNull
                && !next.Node["Kids"].IsArray;
            DictionaryToken own = (isOther ? null : next.Node.Token as DictionaryToken) ?? throw objects.Missing($"page {pages.Count + 1}");
            DictionaryToken entries = own.Changed(
                Inherited.Where(key => next.Node[key].IsNull).Select(key => (key, next.Parent?.Entries.GetValueOrDefault(key))));
            PdfValue kids = next.Node["Kids"];
            if (next.Node["Type"].Name == "Page" || (!kids.IsArray && next.Node["Type"].Name != "Pages"))
            {
                pages.Add(new PdfPage(pages.Count + 1, next.Node.Reference, next.Node.InSameFile(entries)));
                PixelLimit.CheckPages(pages.Count);
                continue;
            }

            if (IsSeen(next.Node) || IsSeen(kids))
            {
                throw new InvalidDataException("its tree of pages has a cycle");
            }

            foreach (PdfValue kid in (kids.IsArray ? kids : throw objects.Missing("a list of its pages")).Items.Reverse())
            {
                waiting.Push((kid, entries));
            }
        }

        return pages;

        bool IsSeen(PdfValue node) => node.Reference is { } reference && !nodes.Add(reference);
    }

    /// <summary>The streams of the operators that draw it.</summary>
    public IEnumerable<PdfValue> Contents(PdfObjects objects)
    {
        PdfValue contents = Entries["Contents"];
        IEnumerable<PdfValue> parts = contents.Reference is null || contents.IsArray ? contents.OneOrMore : [contents];
        return parts.Select(part => part.IsStream ? part : throw objects.Missing($"the content of page {Number}"));
    }
}
