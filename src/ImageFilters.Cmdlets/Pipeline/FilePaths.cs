namespace ImageFilters.Cmdlets;

/// <summary>When two paths are the same file.</summary>
internal static class FilePaths
{
    private const int MaxLinks = 40;

    /// <summary>How this system's usual file system compares names.</summary>
    public static StringComparer Comparer { get; } = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    public static bool AreSame(string first, string second) => Comparer.Equals(Real(first), Real(second));

    /// <summary>The path below a folder; null where it is not inside. Another drive or share gives a rooted path, which is not inside either.</summary>
    public static string? Below(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var relative && !Path.IsPathRooted(relative) && relative.Split(Path.DirectorySeparatorChar)[0] is not (".." or ".") ? relative : null;

    /// <summary>A full path with every link in it followed. It need not exist.</summary>
    public static string Real(string path)
    {
        int linksLeft = MaxLinks;
        return Resolve(Path.TrimEndingDirectorySeparator(path));

        string Resolve(string full)
        {
            if (Path.GetDirectoryName(full) is not { } parent)
            {
                return full;
            }

            parent = Resolve(parent);
            string joined = Path.Combine(parent, Path.GetFileName(full));
            return LinkTarget(joined) is { } target && linksLeft-- > 0 ? Resolve(Path.TrimEndingDirectorySeparator(Path.GetFullPath(target, parent))) : joined;
        }
    }

    private static string? LinkTarget(string path)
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
