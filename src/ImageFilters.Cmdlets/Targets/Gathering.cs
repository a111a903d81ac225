namespace ImageFilters.Cmdlets;

/// <summary>The pages that go into one file: those of one source, or with -Combine those of any number.</summary>
internal sealed class Gathering(bool combines)
{
    private readonly List<PageGroup> groups = [];

    public ResultFacts Facts { get; } = new();

    /// <summary>What messages call the file's first source.</summary>
    public string Source => groups[0].Source;

    public bool Accepts(RasterImage page) => combines || groups[0].Accepts(page);

    /// <summary>A combined file takes pages until the pipeline ends.</summary>
    public bool IsOver(Run run) => !combines && groups[0].IsOver(run);

    public void Add(RasterImage page)
    {
        PageGroup? group = page.PageCount > 1 ? groups.FindLast(group => group.Accepts(page)) : null;
        if (group is null)
        {
            groups.Add(group = new PageGroup(page));
        }

        group.Add(page);
        Facts.Add(page);
    }

    /// <summary>The pages that come from a certain file; null if none does.</summary>
    public PageGroup? From(FilePlace file, PlaceMap places) => groups.Find(group => group.File is { } path && places.File(path) == file);

    /// <summary>
    /// Warns of missing pages, and says whether the file is to be kept. The pipeline may leave pages out, and one bad source does not stop the
    /// combining of many. But the copy of one source that lacks the pages which could not be read would pass for its result.
    /// </summary>
    public bool Close(IMessages messages, string target)
    {
        if (!combines && groups[0].IsBroken)
        {
            messages.Warn(Source, $"{target} is not written, since not all of its pages could be read.");
            return false;
        }

        foreach (PageGroup group in groups.Where(group => !group.IsPicked && group.Count < group.Expected))
        {
            Facts.Changed = true;
            if (!group.IsComplete)
            {
                messages.Warn(group.Source, $"{target} gets only {group.Count} of its {group.Expected} pages.");
            }
        }

        return true;
    }
}
