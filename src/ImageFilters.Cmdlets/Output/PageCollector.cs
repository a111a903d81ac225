namespace ImageFilters.Cmdlets;

/// <summary>Gathers the pages of one source that share a target, so that they are written as one file.</summary>
internal sealed class PageCollector(Action<string, IReadOnlyList<RasterImage>> write)
{
    private List<RasterImage> pages = [];
    private string target = "";

    public void Add(string path, RasterImage page, bool expectsMore)
    {
        if (pages is [var first, ..] && (path != target || page.SourcePath != first.SourcePath || pages.Exists(other => other.Page == page.Page)))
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

    public void Flush()
    {
        (List<RasterImage> complete, pages) = (pages, []);
        if (complete.Count > 0)
        {
            write(target, [.. complete.OrderBy(page => page.Page)]);
        }
    }
}
