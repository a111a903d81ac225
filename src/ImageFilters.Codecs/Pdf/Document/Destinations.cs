namespace ImageFilters.Codecs;

/// <summary>
/// Where a source's links and bookmarks lead in the output. A destination is a page, a way of showing it, and perhaps a place.
/// </summary>
internal sealed class Destinations(SourcePages pages, bool isWhole)
{
    private readonly Dictionary<IToken, PdfPage> byReference =
        pages.Source.Pages.Where(page => page.Reference is not null).DistinctBy(page => page.Reference)
            .ToDictionary(page => (IToken)page.Reference!);

    private readonly int[] numbers = [.. pages.All.Select(page => page.Page.Number).Distinct()];

    /// <summary>The destinations that have a name: a string, or in old files a name object.</summary>
    public Dictionary<IToken, PdfValue> Named => field ??= ReadNamed(pages.Source.Objects.Catalog);

    /// <summary>In a document of several sources a name may mean something else, so there a destination is spelt out.</summary>
    public IToken Spelt(PdfValue destination) => isWhole ? destination.Written : Explicit(destination).Written;

    /// <summary>In another document, a link to a page that is not there would lead nowhere.</summary>
    public bool LeadsNowhere(PdfValue destination) =>
        !isWhole && !destination.IsNull && pages.PartsOf(PageOf(Explicit(destination))?.Number ?? 0).Count == 0;

    /// <summary>
    /// An array that is a destination follows its place on a page that has moved, and goes to the next page if its own is left out.
    /// Any other array stays as it is.
    /// </summary>
    public IToken Follow(PdfValue array)
    {
        if (array.Token is not ArrayToken { Items: [PdfReference, NameToken { Value: "XYZ" or ['F', 'i', 't', ..] }, ..] }
            || PageOf(array) is not { } page)
        {
            return array.Token;
        }

        IList<TakenPage> parts = pages.PartsOf(page.Number);
        if (parts.Count == 0)
        {
            int next = numbers[Math.Min(~Array.BinarySearch(numbers, page.Number), numbers.Length - 1)];
            return Tokens.Array(pages.PartsOf(next)[0].Reference, Tokens.Name("Fit"));
        }

        // The page's corner stands for its start, whichever way it is turned.
        (double x, double y) = (array[2].Number ?? page.Shown.Left, array[3].Number ?? page.Shown.Top);
        bool hasPlace = array[1].Name == "XYZ", isCorner = x <= page.Shown.Left + PageBox.Slack && y >= page.Shown.Top - PageBox.Slack;
        TakenPage kept = parts.FirstOrDefault(part => hasPlace && !isCorner && part.Change?.Keeps(x, y) == true) ?? parts[0];
        if (kept.Change?.Move is not { } move)
        {
            return array.Token;
        }

        (x, y) = isCorner ? (0, move.Paper.Top) : move.Locate(x, y);
        IToken left = Tokens.Number(Math.Clamp(x, 0, move.Paper.Right)), top = Tokens.Number(Math.Clamp(y, 0, move.Paper.Top));
        return hasPlace
            ? Tokens.Array(kept.Reference, array[1].Token, left, top, array[4].Token)
            : Tokens.Array(kept.Reference, Tokens.Name("Fit"));
    }

    private static Dictionary<IToken, PdfValue> ReadNamed(PdfValue catalog)
    {
        IEnumerable<(IToken Name, PdfValue Value)> all = catalog["Names"]["Dests"].TreeEntries("Names")
            .Select(entry => (entry.Key.Token, entry.Value))
            .Concat(catalog["Dests"].Keys.Select(key => ((IToken)Tokens.Name(key), catalog["Dests"][key])));
        return all.DistinctBy(entry => entry.Name).ToDictionary(entry => entry.Name, entry => entry.Value["D"].Or(entry.Value));
    }

    private PdfValue Explicit(PdfValue destination) => (destination.Name ?? destination.Text) is { } name
        ? Named.GetValueOrDefault(destination.Token) ?? Named.GetValueOrDefault(new StringToken(name)) ?? new PdfValue(null)
        : destination;

    private PdfPage? PageOf(PdfValue destination) =>
        destination.Token is ArrayToken { Items: [var page, ..] } ? byReference.GetValueOrDefault(page) : null;
}
