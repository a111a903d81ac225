namespace ImageFilters.Cmdlets;

/// <summary>Gathers the pages of one source that share a target, so that they are written as one file.</summary>
internal sealed class PageCollector(PlaceMap places, Action<string, IReadOnlyList<RasterImage>> write)
{
    private List<RasterImage> pages = [];
    private string target = "";

    public void Add(string path, RasterImage page, bool expectsMore)
    {
        if (pages is [var first, ..] && !Continues(first, path, page))
        {
            Flush();
        }

        target = path;
        pages.Add(page);
        if (!expectsMore || pages.Count == page.PageCount)
        {
            Flush();
        }
    }

    private bool Continues(RasterImage first, string path, RasterImage page) =>
        places.File(path) == places.File(target) && SourceOf(page) == SourceOf(first) && !pages.Exists(other => other.Page == page.Page);

    private FilePlace? SourceOf(RasterImage page) => page.SourcePath is { } path ? places.File(path) : null;

    public void Flush()
    {
        (List<RasterImage> complete, pages) = (pages, []);
        if (complete.Count > 0)
        {
            write(target, [.. complete.OrderBy(page => page.Page)]);
        }
    }
}
