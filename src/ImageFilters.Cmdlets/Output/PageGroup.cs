namespace ImageFilters.Cmdlets;

/// <summary>The pages of one source that go into one file. It counts them, and holds none.</summary>
internal sealed class PageGroup(RasterImage first)
{
    private readonly ImageOrigin? origin = first.Origin;
    private readonly HashSet<int> numbers = [];

    public string Source { get; } = Errors.NameOf(first);

    public int Expected { get; } = first.Origin?.PictureCount ?? first.PageCount;

    public int Count => numbers.Count;

    public int BlankCount => origin is SourceOrigin source ? source.Reading.BlankPages.Count(page => !numbers.Contains(page)) : 0;

    /// <summary>No page is missing but by intent.</summary>
    public bool IsComplete => Count + BlankCount == Expected;

    /// <summary>The rest could not be read, which has had its error.</summary>
    public bool IsBroken => !IsComplete && origin is SourceOrigin { Reading.HasFailed: true };

    /// <summary>True for a page that others of its file are expected with.</summary>
    public static bool HasCompany(RasterImage image) => image.Origin is { PageCount: > 1, IsPicked: false };

    public bool Accepts(RasterImage page) => !numbers.Contains(page.Page) && (origin, page.Origin) switch
    {
        (FileOrigin one, FileOrigin other) => one.FoundIn.Places.File(one.File) == one.FoundIn.Places.File(other.File),
        (BytesOrigin one, BytesOrigin other) => one.Bytes == other.Bytes,
        _ => false,
    };

    public void Add(RasterImage page) => numbers.Add(page.Page);
}
