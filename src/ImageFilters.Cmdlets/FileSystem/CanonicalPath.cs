namespace ImageFilters.Cmdlets;

/// <summary>
/// A file or a folder, whether it exists or not. All paths that lead there get the same object from one <see cref="PathResolver"/>.
/// It is a name in a folder: it outlasts the replacing of its file, and two hard links have one each.
/// </summary>
internal sealed class CanonicalPath(string path)
{
    /// <summary>The first spelling that led here, with its links followed.</summary>
    public string Path { get; } = path;

    public override string ToString() => Path;
}
