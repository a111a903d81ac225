namespace ImageFilters.Codecs;

/// <summary>Copies the pages that are taken from one PDF, and decides for each object on the way whether it is still true.</summary>
internal sealed class SourceCopy
{
    /// <summary>The lists of a form's fields and of a tag's children, which must have no gaps.</summary>
    private static readonly string[] Lists = ["Kids", "Fields", "CO", "K"];

    /// <summary>By these a tag refers to a picture, an annotation or a form, and would keep the old one in the file.</summary>
    private static readonly string[] TaggedKeys = ["Obj", "Stm"];

    private readonly SourcePages pages;
    private readonly PdfOutput output;
    private readonly WriteRequest request;
    private readonly bool isWhole;
    private readonly ResourcePruner pruner;
    private readonly PdfScrubber? scrubber;

    /// <summary>The pages that are left out, and their annotations.</summary>
    private readonly HashSet<IToken> gone = [];

    private readonly HashSet<IToken> pagesWithCutText = [];
    private readonly Dictionary<IToken, IToken> successors = [];

    /// <param name="pages">All that will be taken.</param>
    /// <param name="output">Is copied to.</param>
    /// <param name="request">Says what metadata is wanted.</param>
    /// <param name="isWhole">The output is the source's document again, and not another that its pages go into.</param>
    public SourceCopy(SourcePages pages, PdfOutput output, WriteRequest request, bool isWhole)
    {
        (this.pages, this.output, this.request, this.isWhole) = (pages, output, request, isWhole);
        pruner = new ResourcePruner(pages, NewBudget());
        scrubber = request.StripMetadata || request.RemoveLocation ? new PdfScrubber(request.StripMetadata, NewBudget()) : null;
        Destinations = new Destinations(pages, isWhole);
        Copier = new PdfCopier(Source.Objects, output, Revise);
        Copier.Redirect(Catalog.Reference, isWhole ? output.Catalog : NullToken.Instance);
        Source.PageTreeNodes.ToList().ForEach(node => Copier.Redirect(node, output.PageTree));
        pages.All.ToList().ForEach(page => Copier.Redirect(page.Page.Reference, page.Reference));
        foreach (PdfPage page in Source.Pages.Where(page => pages.PartsOf(page.Number).Count == 0))
        {
            gone.UnionWith(Belongings(page));
        }

        gone.ExceptWith(gone.Count == 0 ? [] : pages.All.SelectMany(page => Belongings(page.Page)));
        gone.OfType<PdfReference>().ToList().ForEach(reference => Copier.Redirect(reference, NullToken.Instance));
    }

    public PdfCopier Copier { get; }

    public Destinations Destinations { get; }

    public SourcePages Pages => pages;

    public PdfSource Source => pages.Source;

    public PdfValue Catalog => Source.Objects.Catalog;

    /// <summary>The caller finishes the copier, after it has given it whatever else of the source it wants.</summary>
    public void QueuePages()
    {
        var annotations = new PageAnnotations(this, output);
        foreach (TakenPage taken in pages.All)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            DictionaryToken entries = (taken.Change is { } change ? Rewrite(change) : taken.Page.Entries.Dictionary).Changed(
                ("Type", Tokens.Name("Page")), ("Parent", output.PageTree), ("Annots", annotations.Of(taken)));
            if (PageBox.Of(Catalog.InSameFile(entries)["MediaBox"]) is not { IsEmpty: false })
            {
                entries = entries.Changed(("MediaBox", Tokens.Numbers(taken.Page.Paper.Numbers)));
            }

            // A tag and an article's bead belong to one page.
            Copier.Put(taken.Reference, taken == pages.PartsOf(taken.Page.Number)[0] ? entries : entries.Without("StructParents", "B"));
        }
    }

    private static IEnumerable<IToken> Belongings(PdfPage page) =>
        page.Entries["Annots"].Items.Select(annotation => annotation.Reference).Append(page.Reference).OfType<IToken>();

    private ContentBudget NewBudget() => new(Source.Objects.Length, request.Cancellation);

    private DictionaryToken Rewrite(PageChange change)
    {
        var rewriter = new PageRewriter(Source, change, output, NewBudget());
        DictionaryToken page = rewriter.Rewrite();
        foreach ((PdfReference? old, OutputReference copy, StreamToken form) in rewriter.Copies)
        {
            successors.TryAdd(old ?? (IToken)copy, Copier.Put(copy, form));
            pruner.Retire(old);
        }

        successors.TryAdd(change.Old.Drawing.Image.Written, change.Picture?.Reference ?? change.Old.Drawing.Image.Written);
        pagesWithCutText.UnionWith(rewriter.HasCutText && change.Old.Page.Reference is { } reference ? [reference] : []);

        // It has a copy of a list that all pages may share, and must not keep all of that while it waits to be written.
        return page.With("Resources", pruner.OnlyDrawn(Catalog.InSameFile(page)));
    }

    private IToken Revise(PdfValue value)
    {
        if (value.Dictionary is not { } entries)
        {
            return value.IsArray ? Destinations.Follow(value) : value.Token;
        }

        if (IsGone(value))
        {
            return NullToken.Instance;
        }

        (string, IToken?)[] changes = [.. Changes(value, entries)];
        entries = changes.Length == 0 ? entries : entries.Changed(changes);
        IToken revised = value.Token is StreamToken stream ? stream with { Dictionary = entries } : entries;
        return scrubber?.Scrub(value.InSameFile(revised)) ?? revised;
    }

    private IEnumerable<(string, IToken?)> Changes(PdfValue value, DictionaryToken entries)
    {
        foreach ((string key, IToken entry) in entries.Entries)
        {
            IToken? revised = key switch
            {
                "Resources" => pruner.Prune(value),
                "Dest" => Destinations.Spelt(value[key]),
                "D" when value["S"].Name == "GoTo" => Destinations.Spelt(value[key]),
                "SE" when !isWhole => null,
                "ActualText" when pagesWithCutText.Contains(value["Pg"].Written) => null,
                _ when TaggedKeys.Contains(key) && IsTagsReference(value) => successors.GetValueOrDefault(entry, entry),
                _ when gone.Count > 0 && Lists.Contains(key) && value[key].IsArray && value[key].Items.Any(IsGone) =>
                    Tokens.Array(value[key].Items.Where(item => !IsGone(item)).Select(item => item.Written)),
                _ => entry,
            };
            if (!ReferenceEquals(revised, entry))
            {
                yield return (key, revised);
            }
        }
    }

    private static bool IsTagsReference(PdfValue value) => value["Type"].Name is "OBJR" or "MCR";

    /// <summary>A page that is left out takes its annotations with it, and the tags that describe nothing else.</summary>
    private bool IsGone(PdfValue value)
    {
        if (gone.Count == 0 || gone.Contains(value.Written))
        {
            return gone.Count > 0;
        }

        IToken target = IsTagsReference(value) ? value["Obj"].Or(value["Stm"]).Written : NullToken.Instance;
        return IsTagsReference(value)
            ? gone.Contains(value["Pg"].Written) || gone.Contains(target) || pruner.IsOnlyOnOmittedPages(target)
            : gone.Contains(value["Pg"].Written) && value["K"].OneOrMore.All(IsOnItsParentsPage);

        static bool IsOnItsParentsPage(PdfValue kid) => kid.Dictionary is null || (IsTagsReference(kid) && kid["Pg"].IsNull);
    }
}
