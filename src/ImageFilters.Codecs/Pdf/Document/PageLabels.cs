namespace ImageFilters.Codecs;

/// <summary>What a viewer calls a page, such as "iv" or "A-2".</summary>
/// <param name="Style">The kind of number and the prefix.</param>
/// <param name="Number">The page's own.</param>
internal sealed record PageLabel(DictionaryToken Style, long Number);

/// <summary>A PDF labels its pages by their places, so the labels are listed anew once a page is left out, split or combined.</summary>
internal static class PageLabels
{
    private static readonly DictionaryToken Decimal = Tokens.Dictionary(("S", Tokens.Name("D")));

    /// <summary>For each page of a source; null where it has none.</summary>
    public static PageLabel?[] Read(PdfSource source)
    {
        var labels = new PageLabel?[source.Pages.Count];
        (int First, PdfValue Range)[] ranges =
        [
            .. source.Objects.Catalog["PageLabels"].TreeEntries("Nums")
                .Select(entry => (First: Math.Clamp(entry.Key.Integer ?? 0, 0, labels.Length), entry.Value)).OrderBy(range => range.First),
        ];
        foreach ((int index, (int first, PdfValue range)) in ranges.Index())
        {
            DictionaryToken style = Tokens.Dictionary(("S", range["S"].Token as NameToken), ("P", range["P"].Token as StringToken));
            for (int page = first; page < (index + 1 < ranges.Length ? ranges[index + 1].First : labels.Length); page++)
            {
                labels[page] = new PageLabel(style, (range["St"].Integer ?? 1L) + page - first);
            }
        }

        return labels;
    }

    /// <summary>A page without a label is called by its place. Null if none has one.</summary>
    public static DictionaryToken? Write(IReadOnlyList<PageLabel?> labels)
    {
        List<IToken> ranges = [];
        PageLabel? expected = null;
        foreach ((int index, PageLabel label) in labels.Select((label, index) => (index, label ?? new PageLabel(Decimal, index + 1))))
        {
            if (label != expected)
            {
                ranges.AddRange(Tokens.Number(index), label.Style.Changed(("St", label.Number == 1 ? null : Tokens.Number(label.Number))));
            }

            expected = label with { Number = label.Number + 1 };
        }

        return labels.Any(label => label is not null) ? Tokens.Dictionary(("Nums", Tokens.Array(ranges))) : null;
    }
}
