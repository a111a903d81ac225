using UglyToad.PdfPig.Core;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>
/// The pages that the output takes from one PDF. They are copied only once all are known: pages share their resources, so until then
/// nobody can say which pictures must stay behind.
/// </summary>
internal sealed class SourcePages(PdfSource source, PdfOutput output, OutputReference pageTree, WriteRequest request)
{
    private readonly Dictionary<int, (OutputReference Reference, Replacement? Replacement)> taken = [];
    private readonly Dictionary<IndirectReference, PdfPage> byReference = source.Pages
        .Where(page => page.Reference is not null).DistinctBy(page => page.Reference).ToDictionary(page => page.Reference ?? default);

    private bool isWholeDocument;

    public PdfSource Source => source;

    public IEnumerable<int> Numbers => taken.Keys;

    /// <summary>No page is left out, and no picture replaced.</summary>
    public bool IsAsItWas => taken.Count == source.Pages.Count && taken.Values.All(page => page.Replacement is null);

    public OutputReference Take(int number, Replacement? replacement)
    {
        taken.Add(number, (output.Reserve(), replacement));
        return taken[number].Reference;
    }

    /// <summary>Writes the pages. The caller finishes the copier, after it has given it whatever else of the source it wants.</summary>
    /// <param name="catalog">The output's, if that is the source's document again; null if the pages go into another.</param>
    public PdfCopier Write(OutputReference? catalog)
    {
        isWholeDocument = catalog is not null;
        var copier = new PdfCopier(source.Objects, output, request) { Revise = FollowDestination };
        copier.Redirect(source.Objects.Catalog.Reference, catalog ?? (IToken)NullToken.Instance);
        source.PageTreeNodes.ToList().ForEach(node => copier.Redirect(node, pageTree));
        foreach (PdfPage page in source.Pages.OrderBy(page => !taken.ContainsKey(page.Number)))
        {
            copier.Redirect(page.Reference, taken.TryGetValue(page.Number, out var kept) ? kept.Reference : NullToken.Instance);
        }

        IEnumerable<IndirectReference> holders = source.Pages.SelectMany(page => source.HoldersOn(page.Number));
        foreach (IndirectReference unused in holders.Except(taken.Keys.SelectMany(StillDrawn)))
        {
            copier.Redirect(unused, NullToken.Instance);
        }

        foreach ((int number, (OutputReference reference, Replacement? replacement)) in taken)
        {
            request.Cancellation.ThrowIfCancellationRequested();
            PdfPage page = source.Pages[number - 1];
            DictionaryToken? entries = replacement is not null && source.PictureOn(number) is { } old
                ? PageRewriter.Rewrite(source.Objects, old, replacement)
                : page.Entries.Dictionary;
            output.Put(reference, copier.Translate(entries.Changed(
                ("Type", Tokens.Name("Page")),
                ("Parent", pageTree),
                ("MediaBox", Tokens.Numbers((replacement?.Move?.Paper ?? page.Paper).Numbers)),
                ("Annots", Annotations(page, replacement?.Move, copier)))));
        }

        return copier;
    }

    /// <summary>A page's label goes by its place, so each range of labels starts as much earlier as pages before it are left out.</summary>
    public IToken? PageLabels()
    {
        PdfValue labels = source.Objects.Catalog["PageLabels"];
        if (taken.Count == source.Pages.Count || !labels["Nums"].IsArray)
        {
            return labels.Written;
        }

        IEnumerable<IToken> ranges = labels["Nums"].Items.Chunk(2)
            .GroupBy(range => taken.Keys.Count(number => number <= range[0].Integer), range => range[^1].Written)
            .Where(start => start.Key < taken.Count)
            .SelectMany(start => new[] { Tokens.Number(start.Key), start.Last() });
        return Tokens.Dictionary(("Nums", Tokens.Array(ranges)));
    }

    private IEnumerable<IndirectReference> StillDrawn(int number) => taken[number].Replacement switch
    {
        null => source.HoldersOn(number),
        { Picture.Reference: IndirectReferenceToken drawnAgain } => [drawnAgain.Data],
        _ => [],
    };

    private ArrayToken? Annotations(PdfPage page, PageMove? move, PdfCopier copier)
    {
        List<IToken> kept = [];
        foreach (PdfValue annotation in page.Entries["Annots"].Items.Where(annotation => annotation.Dictionary is not null))
        {
            // In another document, a link to a named place or to a page that is not there would lead nowhere.
            PdfValue destination = annotation["Dest"].Or(annotation["A"]["S"].Name == "GoTo" ? annotation["A"]["D"] : annotation["Dest"]);
            if (!isWholeDocument && !destination.IsNull && !taken.ContainsKey(PageOf(destination.Token)?.Number ?? 0))
            {
                continue;
            }

            IToken moved = move is null ? annotation.Token : AnnotationMover.Moved(annotation, move.Map);
            if (annotation.Reference is { } reference)
            {
                copier.Substitute(reference, moved);
            }

            kept.Add(annotation.Reference is null ? moved : annotation.Written);
        }

        return kept.Count > 0 ? Tokens.Array(kept) : null;
    }

    /// <summary>A destination is a page, a way of showing it, and perhaps places on it.</summary>
    private PdfPage? PageOf(IToken destination) =>
        destination is ArrayToken { Data: [IndirectReferenceToken page, NameToken, ..] } ? byReference.GetValueOrDefault(page.Data) : null;

    /// <summary>A bookmark or a link follows its place on a page that has moved, and goes to the next page if its own is left out.</summary>
    private ArrayToken FollowDestination(ArrayToken array)
    {
        if (PageOf(array) is not { } page)
        {
            return array;
        }

        if (!taken.TryGetValue(page.Number, out (OutputReference Reference, Replacement? Replacement) kept))
        {
            int next = taken.Keys.Where(number => number > page.Number).DefaultIfEmpty(taken.Keys.Max()).Min();
            return Tokens.Array(taken[next].Reference, Tokens.Name("Fit"));
        }

        if (kept.Replacement?.Move is not { } move)
        {
            return array;
        }

        // The page's corner stands for its start, whichever way it is turned.
        PdfValue destination = page.Entries.Beside(array);
        if (destination[1].Name != "XYZ")
        {
            return Tokens.Array(kept.Reference, Tokens.Name("Fit"));
        }

        (double x, double y) = (destination[2].Number ?? page.Shown.Left, destination[3].Number ?? page.Shown.Top);
        bool isCorner = x <= page.Shown.Left + PageBox.Slack && y >= page.Shown.Top - PageBox.Slack;
        (x, y) = isCorner ? (0, move.Paper.Top) : move.Map.Apply(x, y);
        IToken left = Tokens.Number(Math.Clamp(x, 0, move.Paper.Right)), top = Tokens.Number(Math.Clamp(y, 0, move.Paper.Top));
        return Tokens.Array(kept.Reference, destination[1].Token, left, top, destination[4].Token);
    }
}
