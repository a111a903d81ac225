namespace ImageFilters.Cmdlets;

/// <summary>
/// A file or a folder, or the place for one. All paths that lead there get the same object from one <see cref="PlaceMap"/>.
/// It is a name in a folder: it outlasts the replacing of its file, and two hard links are two places.
/// </summary>
internal sealed class FilePlace(string path)
{
    /// <summary>The first spelling that led here, with its links followed.</summary>
    public string Path { get; } = path;

    public override string ToString() => Path;
}
