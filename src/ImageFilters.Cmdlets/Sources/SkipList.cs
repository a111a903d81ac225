namespace ImageFilters.Cmdlets;

/// <summary>The files that the user wants left out. A file is known under any of its names, as through a link or in another case.</summary>
internal sealed class SkipList
{
    private readonly PathResolver resolver = new(mayWrite: false);
    private readonly OrderedDictionary<CanonicalPath, string> listed = [];
    private readonly HashSet<CanonicalPath> met = [];

    /// <param name="paths">Full paths.</param>
    public SkipList(IEnumerable<string> paths)
    {
        ILookup<bool, string> byExistence = paths.Distinct().ToLookup(Path.Exists);
        Absent = [.. byExistence[false]];
        foreach (string path in byExistence[true])
        {
            listed.TryAdd(resolver.File(path), path);
        }
    }

    public static Skip Marked { get; } = new("Skipped, since it is listed to be skipped.");

    public IReadOnlyList<string> Absent { get; }

    /// <summary>Those that exist, and that no source has matched so far.</summary>
    public IEnumerable<string> Unmet => listed.Where(file => !met.Contains(file.Key)).Select(file => file.Value);

    /// <summary>True for a source that is listed.</summary>
    public bool Meets(string source)
    {
        CanonicalPath file = resolver.File(source);
        if (!listed.ContainsKey(file))
        {
            return false;
        }

        met.Add(file);
        return true;
    }
}
