namespace ImageFilters.Codecs;

/// <summary>A page of the output that is made from a page of a source.</summary>
/// <param name="Page">The source's.</param>
/// <param name="Part">Which of the pictures that were cut out of it this is.</param>
/// <param name="Reference">The output's.</param>
/// <param name="Change">Null if it is passed on as it is.</param>
internal sealed record TakenPage(PdfPage Page, int Part, OutputReference Reference, PageChange? Change);

/// <summary>
/// The pages that the output takes from one PDF. They are copied only once all are known: pages share their resources and refer to
/// each other, so until then nobody can say what must stay behind.
/// </summary>
/// <param name="source">The PDF.</param>
/// <param name="name">What an error calls it.</param>
/// <param name="takesOtherPages">The pages that are no pictures come along, and so do the bookmarks and attachments.</param>
internal sealed class SourcePages(PdfSource source, string name, bool takesOtherPages)
{
    private readonly Dictionary<int, SortedList<int, TakenPage>> taken = [];
    private int wholePictures;

    public PdfSource Source => source;

    public string Name => name;

    public bool TakesOtherPages => takesOtherPages;

    /// <summary>In the source's order.</summary>
    public IEnumerable<TakenPage> All => taken.OrderBy(page => page.Key).SelectMany(page => page.Value.Values);

    /// <summary>No more of its pictures can come.</summary>
    public bool IsComplete => wholePictures >= (takesOtherPages ? source.PictureCount : 1);

    public bool LacksPages => taken.Count < source.Pages.Count;

    public bool HasSplitPages => taken.Values.Any(parts => parts.Count > 1);

    public bool HasChanges => All.Any(page => page.Change is not null);

    /// <summary>What has been made of a page, in order; empty if it is left out.</summary>
    public IList<TakenPage> PartsOf(int number) => taken.GetValueOrDefault(number)?.Values ?? [];

    public bool Has(int number, int part) => taken.GetValueOrDefault(number)?.ContainsKey(part) == true;

    public TakenPage Take(int number, (int Index, int Count) part, OutputReference reference, PageChange? change)
    {
        var page = new TakenPage(source.Pages[number - 1], part.Index, reference, change);
        taken.TryAdd(number, []);
        taken[number].Add(part.Index, page);
        wholePictures += source[number].Picture is not null && taken[number].Count == part.Count ? 1 : 0;
        return page;
    }
}
