namespace ImageFilters.Cmdlets;

/// <summary>One command's way into a run: which of the files that it is given are sources, and which are the run's own results.</summary>
internal sealed class Intake
{
    private readonly IReadOnlyList<Run> exports;
    private readonly string[] resultFolders;
    private readonly CancellationToken cancellation;
    private readonly HashSet<FilePlace> readWithTheirFolder = [];
    private readonly HashSet<FilePlace> sourceFolders = [];

    /// <param name="exports">The runs further down the pipeline. With none, the command has a run of its own.</param>
    /// <param name="resumeFolder">Sources that have a result there are done.</param>
    /// <param name="cancellation">Stops a long listing.</param>
    public Intake(IReadOnlyList<Run> exports, string? resumeFolder, CancellationToken cancellation)
    {
        (this.exports, this.cancellation) = (exports, cancellation);
        Run? resumed = resumeFolder is null ? null : exports.LastOrDefault(run => WritesTo(run, resumeFolder));
        Run = resumed ?? (exports.Count > 0 ? exports[^1] : new Run());
        Resume = resumeFolder is null ? null : new ResumePoint(Run, resumeFolder, resumed?.Namer, cancellation);
        resultFolders = [.. exports.Select(run => run.Namer?.Destination).Append(resumeFolder).OfType<string>()];
        sourceFolders.UnionWith(exports.Select(run => run.Namer?.RelativeTo).OfType<string>().Select(Run.Places.Folder));

        static bool WritesTo(Run run, string folder) => run.Namer is { } namer && run.Places.Folder(namer.Destination) == run.Places.Folder(folder);
    }

    public Run Run { get; }

    public ResumePoint? Resume { get; }

    /// <summary>The pictures of a folder, but for those in a folder of results inside it.</summary>
    public List<string> Scan(string folder, bool recurse, Action<string, Exception> onUnreadable) =>
        new FolderScanner(Run.Places, recurse, resultFolders, cancellation).Scan(folder, onUnreadable);

    /// <summary>Get-ChildItem -Recurse lists a folder and then its files, and each is to be read once.</summary>
    public List<string> TakeFromPipedFolder(List<string> files) =>
        files.FindAll(file => !IsMadeByRun(file) && readWithTheirFolder.Add(Run.Places.Entry(file)));

    public bool WasReadWithItsFolder(string path) => readWithTheirFolder.Count > 0 && readWithTheirFolder.Contains(Run.Places.Entry(path));

    /// <summary>Get-ChildItem lists what the run is writing, what an earlier one has left in its destination, and on Windows temporary files too.</summary>
    public bool IsMadeByRun(string path) =>
        TemporaryFile.IsOne(path) || exports.Any(run => run.Makes(path)) || resultFolders.Any(folder => HoldsAsResult(folder, path));

    /// <summary>Makes files that were found together the run's sources.</summary>
    public FileOrigin[] Admit(IEnumerable<string> paths, string? root, double maxMegapixels)
    {
        FileOrigin[] origins = [.. paths.Select(path => new FileOrigin(path, Run) { Root = root, MaxMegapixels = maxMegapixels })];
        Array.ForEach(origins, Enlist);
        return origins;
    }

    public FileOrigin AdmitAlone(FileOrigin origin)
    {
        Enlist(origin);
        Resume?.ExpectNeighbours(origin);
        return origin;
    }

    private void Enlist(FileOrigin origin)
    {
        Run.AddSource(origin.File);
        sourceFolders.Add(Run.Places.FolderOf(origin.File));
        Resume?.Expect(origin);
    }

    /// <summary>A destination inside a folder of sources holds nothing but results. Any other may hold originals that were kept.</summary>
    private bool HoldsAsResult(string folder, string path) =>
        Run.Places.Below(folder, path) is not null
        && (path.EndsWith(KeptOriginal.Ending, StringComparison.Ordinal) || Run.Places.FoldersAbove(folder).Any(sourceFolders.Contains));
}
