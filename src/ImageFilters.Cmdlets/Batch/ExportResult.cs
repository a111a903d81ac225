namespace ImageFilters.Cmdlets;

/// <summary>One file or byte array: the pages that go into it, and what was done to them. It holds no picture.</summary>
/// <param name="target">Null for a byte array.</param>
internal sealed class ExportResult(string? target)
{
    private readonly OrderedDictionary<LedgerEntry, (HashSet<PageId> Pages, List<ImageStep> Steps)> contents = [];
    private readonly HashSet<(LedgerEntry, string)> knownSteps = [];
    private readonly List<ImageStep> encodingSteps = [];

    public string? Target { get; } = target;

    /// <summary>The target before it got a page's number.</summary>
    public string? UnnumberedTarget { get; init; } = target;

    /// <summary>It takes the pages of any number of sources.</summary>
    public bool IsCombined { get; init; }

    public IReadOnlyList<LedgerEntry> Sources => contents.Keys;

    /// <summary>The path of the source, or those of all that were combined. Null where none is a file.</summary>
    public string? Paths =>
        string.Join(" | ", Origins.Select(origin => origin.Path).OfType<string>()) is { Length: > 0 } paths ? paths : null;

    /// <summary>Null for a picture that was made in memory.</summary>
    public long? SourceLength => Origins.Any() ? Origins.Sum(origin => origin.Length) : null;

    /// <summary>Pixels have changed, text was added, or pages were left out.</summary>
    public bool Changed { get; set; }

    /// <summary>The steps of all its pages. One that an earlier page had, with the same values, is not listed again.</summary>
    public ImageHistory History =>
        ImageHistory.Of(contents.Count == 1 ? StepsOf(Sources[0]) : Sources.SelectMany(StepsOf).DistinctBy(step => $"{step}"));

    /// <summary>The size of the finished file.</summary>
    public long Length { get; set; }

    /// <summary>Nothing was written, since the target was found to be this very result.</summary>
    public bool WasThere { get; set; }

    /// <summary>Pages of its sources have not come, for no reason that the ledger knows.</summary>
    public bool IsShort { get; set; }

    /// <summary>The words that start a sentence about it.</summary>
    public string Subject => Target is null ? "The array" : $"'{Target}'";

    private IEnumerable<SourceOrigin> Origins =>
        Sources.Select(source => source.Origin).OfType<SourceOrigin>().DistinctBy(origin => origin.Label);

    public IReadOnlySet<PageId> PagesOf(LedgerEntry source) => contents.GetValueOrDefault(source).Pages ?? [];

    /// <summary>The copy of one source takes each of that source's pages once.</summary>
    public bool Takes(LedgerEntry source, RasterImage? page) =>
        IsCombined || (Sources[0] == source && page is not null && !PagesOf(source).Contains(PageId.Of(page)));

    public ImageHistory HistoryOf(LedgerEntry source) => ImageHistory.Of(StepsOf(source));

    /// <param name="source">Its entry.</param>
    /// <param name="page">Null for a document that gives only pages which are no pictures.</param>
    public void Add(LedgerEntry source, RasterImage? page)
    {
        contents.TryAdd(source, ([], []));
        source.HasArrived = true;
        if (page is null)
        {
            return;
        }

        ImageStep[] steps = page.History.GetSteps();
        contents[source].Pages.Add(PageId.Of(page));
        contents[source].Steps.AddRange(Array.FindAll(steps, step => !knownSteps.Contains((source, $"{step}"))));
        knownSteps.UnionWith(steps.Select(step => (source, $"{step}")));
        Changed |= page.Changed || page.Metadata.Text is not null;
    }

    /// <summary>What the encoder itself has done to the pixels counts as a change too.</summary>
    public void AddEncoding(WriteRequest request)
    {
        Changed |= request.Steps.Count > 0;
        encodingSteps.AddRange(request.Steps.DistinctBy(step => $"{step}"));
    }

    private IEnumerable<ImageStep> StepsOf(LedgerEntry source) => contents[source].Steps.Concat(encodingSteps);
}
