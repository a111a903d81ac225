namespace ImageFilters.Cmdlets;

/// <summary>Turns full paths into a command's sources, without the results of its run. It decodes nothing.</summary>
internal sealed class SourceList(Intake intake, ReadingOptions options, IMessages messages, CancellationToken cancellation)
{
    private readonly HashSet<CanonicalPath> readWithTheirFolder = [];

    public ReadingOptions Options => options;

    /// <summary>The file that the user has named, or the pictures in that folder.</summary>
    public FileOrigin[] Named(string path)
    {
        if (!Directory.Exists(path))
        {
            return [intake.AdmitAlone(NewOrigin(path))];
        }

        FolderScanner scanner = NewScanner(options.Recurse, options.IncludePdf);
        List<string> files = Scan(scanner, path);
        if (files.Count == 0)
        {
            string deeper = options.Recurse ? "" : " -Recurse looks in its subfolders too.";
            string documents = scanner.HasPassedOverPdf ? " -IncludePdf reads its PDFs." : "";
            messages.Warn(path, $"No picture is in it.{documents}{deeper}");
        }

        return Found(files, path);
    }

    /// <param name="path">A file or a folder.</param>
    /// <param name="isListed">It comes as Get-ChildItem gives it: a folder may be followed by its files, and each is to be read once.</param>
    public FileOrigin[] Piped(string path, bool isListed)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        intake.Run.Files.IsOpenEnded = true;
        if (Directory.Exists(path))
        {
            return isListed ? Found(Scan(path, options.Recurse, options.IncludePdf).Where(IsNew), path) : Named(path);
        }

        FileOrigin origin = NewOrigin(path) with { IsPiped = true };
        return IsResult(origin, Arrival.Piped) || (isListed && WasReadWithItsFolder(path)) ? [] : [intake.AdmitAlone(origin)];

        bool IsNew(string file) =>
            !intake.Run.Files.IsResult(NewOrigin(file), Arrival.Piped) && readWithTheirFolder.Add(intake.Run.Paths.Entry(file));
    }

    /// <summary>A file that another command has found, and has not decoded.</summary>
    public FileOrigin[] Described(FileOrigin origin) =>
        IsResult(origin, Arrival.Piped) || !Accepts(origin)
            ? []
            : [intake.AdmitAlone(origin with { MaxMegapixels = options.MaxMegapixels })];

    /// <summary>False for a picture that was read in another pipeline, and is a result of an earlier run of this one.</summary>
    public bool Accepts(FileOrigin origin) => !IsResult(origin, Arrival.ReadElsewhere);

    /// <summary>The pictures of a folder, but for those in a folder of results inside it.</summary>
    public List<string> Scan(string folder, bool recurse, bool includePdf) => Scan(NewScanner(recurse, includePdf), folder);

    /// <summary>Files that were found together, in a folder or by a wildcard.</summary>
    public FileOrigin[] Found(IEnumerable<string> files, string? root)
    {
        if (root is not null)
        {
            intake.Resume?.Earlier.AddFolder(root);
        }

        return [.. files.Select(file => NewOrigin(file, root)).Where(origin => !IsResult(origin, Arrival.Scanned)).Select(intake.Admit)];
    }

    private List<string> Scan(FolderScanner scanner, string folder) =>
        messages.Attempt(folder, () => scanner.Scan(folder, messages.Fail)) ?? [];

    private FolderScanner NewScanner(bool recurse, bool includePdf) =>
        new(intake.Run.Paths, intake.Run.Files.ResultFolders, cancellation) { Recurse = recurse, IncludePdf = includePdf };

    private FileOrigin NewOrigin(string file, string? root = null) =>
        new(file, intake.Run) { Root = root, MaxMegapixels = options.MaxMegapixels };

    private bool WasReadWithItsFolder(string path) =>
        readWithTheirFolder.Count > 0 && readWithTheirFolder.Contains(intake.Run.Paths.Entry(path));

    private bool IsResult(FileOrigin origin, Arrival arrival)
    {
        bool isResult = intake.Run.Files.IsResult(origin, arrival);
        if (isResult)
        {
            messages.Note(origin.File, "Skipped, since it is a result of this run or of an earlier one.");
        }

        return isResult;
    }
}
