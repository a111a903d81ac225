namespace ImageFilters.Cmdlets;

/// <summary>A page of a source, or one of the parts that it was split into. Both count from 1.</summary>
internal readonly record struct PageId(int Page, int Part = 1)
{
    public static PageId Of(RasterImage image) => new(image.Page, image.Part);
}

internal enum PageOutcome
{
    /// <summary>It has reached the export, and its file is not finished.</summary>
    Arrived,
    Written,

    /// <summary>Its file was there already.</summary>
    Skipped,
    Blank,
    Failed,
}

/// <summary>What has become of a source as a whole. The names are those of the log.</summary>
internal enum SourceOutcome
{
    Written,

    /// <summary>Its result has its very pixels, or it was left as it is.</summary>
    Unchanged,

    /// <summary>A PDF without a scanned page, which was filed as it is.</summary>
    PassedOn,
    Skipped,
    Blank,

    /// <summary>The pipeline has dropped some of its pages, or was stopped among them.</summary>
    Incomplete,
    Failed,

    /// <summary>The pipeline has dropped it, or was stopped before it was written.</summary>
    NotExported,
}

/// <summary>An error as it was told to the user.</summary>
internal sealed record Failure(string Id, string Cause);

/// <summary>One source in a <see cref="Ledger"/>. It holds neither pixels nor the source's bytes.</summary>
/// <param name="label">What messages call it.</param>
internal sealed class LedgerEntry(string label)
{
    private readonly Dictionary<PageId, PageOutcome> pages = [];
    private readonly HashSet<int> splitPages = [];

    public string Label => label;

    /// <summary>As it was read. Null if it never was.</summary>
    public SourceOrigin? Origin { get; private set; }

    /// <summary>How many pictures it is to give: its scanned pages, and their further parts.</summary>
    public int Expected { get; private set; } = 1;

    /// <summary>The pages that are no pictures, and go along only into a PDF.</summary>
    public int OtherPages { get; private set; }

    public IReadOnlyDictionary<PageId, PageOutcome> Pages => pages;

    public List<ExportResult> Results { get; } = [];

    /// <summary>The pages that are not read again, since an earlier run has written their files.</summary>
    public IReadOnlyList<int> PagesDoneBefore { get; set; } = [];

    /// <summary>Its first error.</summary>
    public Failure? Failure { get; set; }

    public Skip? Skip { get; set; }

    /// <summary>Some of it has been given a target.</summary>
    public bool HasArrived { get; set; }

    /// <summary>Its file after an export has replaced that in place, which is no edit by someone else.</summary>
    public FileStamp? Replacement { get; set; }

    public bool IsSplit => splitPages.Count > 0;

    /// <summary>Every page is accounted for, well or not.</summary>
    public bool IsOver => pages.Count >= Expected;

    /// <summary>The pages that have failed or have not come.</summary>
    public int Missing => Expected - pages.Count + Count(PageOutcome.Failed);

    public SourceOutcome Outcome => this switch
    {
        { Failure: not null } => SourceOutcome.Failed,
        { Results.Count: 0, Skip: not null } => SourceOutcome.Skipped,
        { Results.Count: 0, Expected: > 0 } when Count(PageOutcome.Blank) == Expected => SourceOutcome.Blank,
        { Results.Count: 0, PagesDoneBefore.Count: 0 } => SourceOutcome.NotExported,
        _ when Missing + Count(PageOutcome.Arrived) > 0 => SourceOutcome.Incomplete,
        _ when Results.TrueForAll(result => result.WasThere) => SourceOutcome.Skipped,
        { Expected: 0 } => SourceOutcome.PassedOn,
        _ => Results.Exists(result => result.Changed) ? SourceOutcome.Written : SourceOutcome.Unchanged,
    };

    public int Count(PageOutcome outcome) => pages.Values.Count(page => page == outcome);

    public void Open(SourceOrigin origin)
    {
        Origin = origin with { Document = null };
        (Expected, OtherPages) = origin.IsPicked ? (1, 0) : (origin.PictureCount, origin.PageCount - origin.PictureCount);
    }

    public void Set(RasterImage image, PageOutcome outcome)
    {
        if (image.Origin is SourceOrigin { IsPart: true, PartCount: var parts } && splitPages.Add(image.Page))
        {
            Expected += parts - 1;
        }

        Set(PageId.Of(image), outcome);
    }

    public void Set(PageId page, PageOutcome outcome) => pages[page] = outcome;
}
