namespace ImageFilters.Cmdlets;

/// <summary>
/// Guesses which files will be piped next, so that they can be decoded ahead while each picture still leaves in step with its file.
/// It guesses only while files come one after another in the order of Get-ChildItem, and only files of the types that have come.
/// </summary>
internal sealed class NextFiles
{
    private static readonly StringComparer ListingOrder = StringComparer.CurrentCultureIgnoreCase;

    private readonly Dictionary<string, string[]> listings = [];
    private readonly HashSet<string> extensions = new(StringComparer.OrdinalIgnoreCase);
    private string? last;
    private int filesInOrder;

    public IEnumerable<FileOrigin> After(FileOrigin origin)
    {
        (string? previous, last) = (last, origin.File);
        extensions.Add(Path.GetExtension(origin.File));
        if (Path.GetDirectoryName(origin.File) is not { } folder || Path.GetDirectoryName(previous) != folder)
        {
            filesInOrder = 0;
            return [];
        }

        string[] files = listings.TryGetValue(folder, out string[]? known) ? known : listings[folder] = List(folder);
        int at = Array.BinarySearch(files, origin.File, ListingOrder);
        bool isInOrder = at > 0 && files.Take(at).LastOrDefault(IsWanted) == previous;
        filesInOrder = isInOrder ? filesInOrder + 1 : 0;

        // A wrong guess costs a decoding, so a pipeline that picks among the files gets few.
        return files.Skip(at + 1).Where(IsWanted).Take(2 * filesInOrder).Select(origin.Sibling);
    }

    private static string[] List(string folder)
    {
        try
        {
            return [.. new DirectoryInfo(folder).EnumerateFiles().Where(MayBeOpened).Select(file => file.FullName).Order(ListingOrder)];
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return [];
        }
    }

    /// <summary>A file that the user may never ask for must not be fetched from a cloud or an archive.</summary>
    private static bool MayBeOpened(FileInfo file) =>
        ImageFormat.ForExtension(file.Extension) is not null
        && FolderScanner.IsWorthALook(file.Extension, file.Attributes)
        && FolderScanner.IsPicture(file, includePdf: false);

    private bool IsWanted(string file) => extensions.Contains(Path.GetExtension(file));
}
