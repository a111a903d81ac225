namespace ImageFilters.Cmdlets;

/// <summary>Lists the pictures of a folder or a tree, whole and before any is written.</summary>
internal sealed class FolderScanner(PathResolver paths, IEnumerable<string> excludedFolders, CancellationToken cancellation)
{
    /// <summary>Pictures by content, but only copies or parts of the ones that count.</summary>
    private static readonly string[] SidecarEndings =
        [".thm", ".bak", ".old", ".orig", KeptOriginal.Ending, "~", ".tmp", ".part", ".crdownload", ".mpo", ".db"];

    /// <summary>Large, and never pictures. On tiered or cloud storage, a look at the first bytes can fetch all the rest.</summary>
    private static readonly string[] VideoExtensions =
        [".mov", ".mp4", ".m4v", ".avi", ".mts", ".m2ts", ".mkv", ".mpg", ".wmv", ".3gp", ".webm"];

    /// <summary>Thumbnails and deleted files, on network drives that do not hide them.</summary>
    private static readonly string[] ServiceFolders = ["@eaDir", "#recycle", "$RECYCLE.BIN", "__MACOSX"];

    private readonly HashSet<CanonicalPath> visited = [.. excludedFolders.Select(paths.Folder)];

    public static IComparer<string> NameOrder { get; } = Comparer<string>.Create((left, right) =>
        string.Compare(left, right, StringComparison.OrdinalIgnoreCase) is not 0 and var order
            ? order
            : string.CompareOrdinal(left, right));

    public bool Recurse { get; init; }

    public bool IncludePdf { get; init; }

    /// <summary>True once a scan has left out a PDF.</summary>
    public bool HasPassedOverPdf { get; private set; }

    public static bool NamesPdf(string path) => ImageFormat.ForExtension(Path.GetExtension(path))?.Can(FormatAbilities.Document) == true;

    /// <summary>
    /// A picture's extension counts even on a broken file, so that it gets its error. Under any other, the content decides.
    /// A PDF counts only by its extension, since other programs' files, such as Illustrator's, are PDFs inside.
    /// </summary>
    public static bool IsPicture(FileInfo file, bool includePdf)
    {
        if (IsHidden(file) || SidecarEndings.Any(ending => file.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)))
        {
            return false;
        }

        if (IsPictureExtension(file.Extension))
        {
            return includePdf || !NamesPdf(file.Name);
        }

        bool mayBeOpened = file.Exists && IsWorthALook(file.Extension, file.Attributes);
        return mayBeOpened && FormatOf(file.FullName)?.Can(FormatAbilities.Document) == false;
    }

    /// <summary>False for a video, and for a file that OneDrive or an archive would have to fetch first.</summary>
    public static bool IsWorthALook(string extension, FileAttributes attributes)
    {
        const FileAttributes RecallOnOpen = (FileAttributes)0x40000, RecallOnDataAccess = (FileAttributes)0x400000;
        return (attributes & (FileAttributes.Offline | RecallOnOpen | RecallOnDataAccess)) == 0
            && !VideoExtensions.Contains(extension, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The files that differ from a path only in having some picture's extension.</summary>
    public static IEnumerable<string> Namesakes(string path, PathResolver paths) => ImageFormat.All
        .Where(format => !format.Can(FormatAbilities.Document))
        .SelectMany(format => format.Extensions)
        .SelectMany(extension => new[] { extension, extension.ToUpperInvariant() })
        .Select(extension => Path.ChangeExtension(path, extension))
        .Where(File.Exists)
        .DistinctBy(paths.File);

    /// <summary>A HEIC, AVIF or JPEG XL often has a copy beside it for programs that cannot read it. Where only one of the two can count, that one does.</summary>
    public static bool GivesWay(string path) => ImageFormat.ForExtension(Path.GetExtension(path)) is CompanionFormat;

    /// <summary>Formats that cannot be read count too.</summary>
    public static bool IsPictureExtension(string extension) =>
        ImageFormat.ForExtension(extension) is not null || ForeignContent.PictureExtensions.Contains(extension);

    public static ImageFormat? FormatOf(string path)
    {
        try
        {
            using Stream stream = ImageLoader.Open(new FileInfo(Links.Follow(path)));
            byte[] header = new byte[32];
            stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
            return ImageFormat.All.FirstOrDefault(format => format.Recognises(header));
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            return null;
        }
    }

    /// <summary>Each folder is entered once, which ends link loops. Links come last, so that a folder keeps its real name.</summary>
    public List<string> Scan(string root, Action<string, Exception> onUnreadable)
    {
        List<string> pictures = [];
        var links = new Queue<string>([root]);
        visited.Remove(paths.Folder(root));
        while (links.TryDequeue(out string? folder))
        {
            Enter(folder);
        }

        return pictures;

        void Enter(string folder)
        {
            FileSystemInfo[] entries = [];
            try
            {
                if (visited.Add(paths.Folder(folder)))
                {
                    entries = [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().OrderBy(entry => entry.Name, NameOrder)];
                }
            }
            catch (Exception error) when (Errors.IsAboutFile(error))
            {
                onUnreadable(folder, error);
            }

            foreach (FileSystemInfo entry in entries.OrderBy(entry => entry is DirectoryInfo))
            {
                cancellation.ThrowIfCancellationRequested();
                if (entry is FileInfo file && IsPicture(file, IncludePdf))
                {
                    pictures.Add(file.FullName);
                }
                else if (entry is FileInfo)
                {
                    HasPassedOverPdf |= !IncludePdf && NamesPdf(entry.Name);
                }
                else if (Recurse && !IsHidden(entry) && !ServiceFolders.Contains(entry.Name))
                {
                    Action<string> visit = entry.LinkTarget is null ? Enter : links.Enqueue;
                    visit(entry.FullName);
                }
            }
        }
    }

    private static bool IsHidden(FileSystemInfo entry) =>
        entry.Name.StartsWith('.') || (entry.Exists && entry.Attributes.HasFlag(FileAttributes.Hidden));
}
