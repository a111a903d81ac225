namespace ImageFilters.Cmdlets;

/// <summary>The pages of one source that go into one file. It counts them, and holds neither them nor the source's bytes.</summary>
internal sealed class PageGroup(RasterImage first)
{
    private readonly ReadingState reading = (first.Origin as SourceOrigin)?.Reading ?? new();
    private readonly PlaceMap? places = (first.Origin as FileOrigin)?.FoundIn.Places;
    private readonly HashSet<int> numbers = [];

    public string Source { get; } = Errors.NameOf(first);

    public string? File { get; } = (first.Origin as FileOrigin)?.File;

    /// <summary>The user has asked for one page alone.</summary>
    public bool IsPicked { get; } = first.Origin?.IsPicked == true;

    public int Expected { get; } = first.Origin?.PictureCount ?? 1;

    public int Count => numbers.Count;

    public int BlankCount => reading.BlankPages.Keys.Count(page => !numbers.Contains(page));

    /// <summary>No page is missing but by intent.</summary>
    public bool IsComplete => Count + BlankCount == Expected;

    /// <summary>The rest could not be read, which has had its error.</summary>
    public bool IsBroken => !IsComplete && reading.HasFailed;

    /// <summary>True for a page that others of its file are expected with.</summary>
    public static bool HasCompany(RasterImage image) => image.Origin is { PageCount: > 1, IsPicked: false };

    /// <summary>No more pages will come. One that was left out on the way to another run may still come to this one.</summary>
    public bool IsOver(Run run) =>
        Count + reading.BlankPages.Count(blank => blank.Value == run && !numbers.Contains(blank.Key)) == Expected;

    public bool Accepts(RasterImage page) => !numbers.Contains(page.Page) && page.Origin switch
    {
        FileOrigin other => File is not null && places?.File(File) == places?.File(other.File),
        SourceOrigin other => other.Reading == reading,
        _ => false,
    };

    public void Add(RasterImage page) => numbers.Add(page.Page);
}
