namespace ImageFilters.Cmdlets;

/// <summary>
/// Finds out whether a folder takes two names for one, as many do with names that differ by case or by how an accent is composed.
/// </summary>
internal sealed class NameJudge(bool mayWrite)
{
    private readonly Dictionary<CanonicalPath, HashSet<string>> listings = [];

    public bool TakesForOne(CanonicalPath folder, string first, string second)
    {
        (string firstPath, string secondPath) = (Path.Combine(folder.Path, first), Path.Combine(folder.Path, second));
        try
        {
            // The run's own writes go on meanwhile, so the first name is looked up on both sides of the second.
            return (Path.Exists(firstPath), Path.Exists(secondPath), Path.Exists(firstPath)) switch
            {
                (true, true, true) => AreOneEntry(folder, first, second),
                (false, false, false) => mayWrite && WouldBeOne(folder.Path, first, second),
                (true, false, true) or (false, true, false) => false,
                _ => TakesForOne(folder, first, second),
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Taken for one, they cost an error at worst. Taken for two, they could cost a file.
            return true;
        }
    }

    /// <summary>Whether a file made in one folder is seen in the other. A share may be slow to show it, so equal times count too.</summary>
    public bool AreOneFolder(string first, string second)
    {
        try
        {
            string name = TemporaryFile.NameFor($"{Guid.CreateVersion7():N}");
            using FileStream? probe = mayWrite ? Probe(Path.Combine(first, name)) : null;
            return File.Exists(Path.Combine(second, name)) || Directory.GetLastWriteTimeUtc(first) == Directory.GetLastWriteTimeUtc(second);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return true;
        }
    }

    private static FileStream Probe(string path) =>
        new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, 0, FileOptions.DeleteOnClose);

    /// <summary>A new folder takes its rules from the one that it is made in.</summary>
    private static bool WouldBeOne(string folder, string first, string second)
    {
        while (!Directory.Exists(folder) && Path.GetDirectoryName(folder) is { } parent)
        {
            folder = parent;
        }

        string mark = Guid.NewGuid().ToString("N")[..8];
        using FileStream probe = Probe(ProbeFor(first));
        return File.Exists(ProbeFor(second));

        string ProbeFor(string name) => Path.Combine(folder, TemporaryFile.NameFor(mark + name.Replace('.', '-')));
    }

    /// <summary>Ids alone do not tell: hard links share one, and some drivers give each spelling its own.</summary>
    private bool AreOneEntry(CanonicalPath folder, string first, string second)
    {
        string[] paths = [Path.Combine(folder.Path, first), Path.Combine(folder.Path, second)];

        // Windows gives a name's listed spelling, which saves reading a large folder.
        if (OperatingSystem.IsWindows() && !paths.Any(Links.IsOne) && paths.Select(WindowsPaths.Final).Distinct().ToArray() is [not null])
        {
            return true;
        }

        HashSet<string> listed = listings.GetValueOrDefault(folder) ?? List(folder);
        if (listed.Contains(first) && listed.Contains(second))
        {
            return false;
        }

        if (FileId.Of(paths[0]) is { } id && id == FileId.Of(paths[1]))
        {
            return true;
        }

        string outline = PathResolver.Outline(first);
        return List(folder).Count(name => PathResolver.Outline(name) == outline) < 2;
    }

    private HashSet<string> List(CanonicalPath folder) =>
        listings[folder] = [.. Directory.EnumerateFileSystemEntries(folder.Path).Select(entry => Path.GetFileName(entry))];
}
