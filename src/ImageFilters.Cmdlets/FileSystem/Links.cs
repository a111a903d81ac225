namespace ImageFilters.Cmdlets;

/// <summary>Symbolic links and junctions.</summary>
internal static class Links
{
    private const int MostInARow = 40;

    public static bool IsOne(string path) => TargetOf(path) is not null;

    /// <summary>A full path that is no link, for opening or replacing what a path leads to. It need not exist.</summary>
    public static string Follow(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return FollowByText(path);
        }

        // Links among the folders are left to Windows, which follows them whenever the path is opened.
        return IsOne(path) ? FirstThatIsSame(path, [WindowsPaths.Final(path), FollowByText(path)], FileId.Of) : path;
    }

    /// <summary>
    /// The text of a junction on a share, or of a container's mount, is a path on another machine, so Windows is asked where a link leads.
    /// On WinFsp and rclone volumes it cannot say, and the text must do. Either answer counts only if it is the same file.
    /// </summary>
    public static string FirstThatIsSame(string link, string?[] answers, Func<string, FileId?> idOf) =>
        answers.FirstOrDefault(answer => answer is not null && idOf(answer) == idOf(link)) ?? link;

    private static string FollowByText(string path)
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
            return new FileInfo(path).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Whoever opens the path gets the error, with the file's name.
            return null;
        }
    }
}
