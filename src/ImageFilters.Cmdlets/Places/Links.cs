namespace ImageFilters.Cmdlets;

/// <summary>Symbolic links and junctions.</summary>
internal static class Links
{
    private const int MostInARow = 40;

    public static bool IsOne(string path) => TargetOf(path) is not null;

    /// <summary>A full path with every link in it followed, for opening or replacing what it leads to. It need not exist.</summary>
    public static string Follow(string path)
    {
        int linksLeft = MostInARow;
        string followed = Resolve(path);

        // A loop leads nowhere. Whoever opens it gets the error.
        return linksLeft >= 0 ? followed : path;

        string Resolve(string full)
        {
            full = Path.TrimEndingDirectorySeparator(full);
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            parent = Resolve(parent);
            string joined = Path.Combine(parent, Path.GetFileName(full));
            return TargetOf(joined) is { } target && linksLeft-- > 0 ? Resolve(Path.GetFullPath(target, parent)) : joined;
        }
    }

    private static string? TargetOf(string path)
    {
        try
        {
            // Windows gives a volume that is mounted on a folder as Volume{id}\, which is no path. The folder is its name.
            string? target = new FileInfo(path).LinkTarget;
            return OperatingSystem.IsWindows() && target?.StartsWith("Volume{", StringComparison.OrdinalIgnoreCase) == true ? null : target;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Whoever opens the path gets the error, with the file's name.
            return null;
        }
    }
}
