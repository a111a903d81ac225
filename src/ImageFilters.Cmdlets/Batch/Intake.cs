namespace ImageFilters.Cmdlets;

/// <summary>One command's way into a run: it enlists the sources, tells them from the run's results, and reports what does not get through.</summary>
internal sealed class Intake
{
    private readonly IReadOnlyList<Run> exports;
    private readonly HashSet<FilePlace> sourceFolders = [];

    /// <param name="downstream">The command joins the nearest run of its own pipeline. With none, it has a run of its own.</param>
    /// <param name="options">Says whether to resume.</param>
    /// <param name="cancellation">Stops the reading of a file.</param>
    public Intake(Downstream downstream, ReadingOptions options, CancellationToken cancellation)
    {
        exports = downstream.Own;
        Run = exports.Count > 0 ? exports[0] : new Run();
        ResultFolders = [.. exports.Select(run => run.Namer?.Destination).Append(options.ResumeFolder).OfType<string>()];
        sourceFolders.UnionWith(exports.Select(run => run.Namer?.RelativeTo).OfType<string>().Select(Run.Places.Folder));
        if (options.ResumeFolder is { } folder)
        {
            // The user has named the folder, so an export that writes there tells how results are named, even from an outer pipeline.
            TargetNamer? names = exports.Concat(downstream.Outer).Select(run => run.Namer).FirstOrDefault(namer => WritesTo(namer, folder));
            Resume = new ResumePoint(Run, folder, names, options.IncludePdf, cancellation);
        }
    }

    public Run Run { get; }

    public ResumePoint? Resume { get; }

    /// <summary>The destinations, which a folder scan does not enter.</summary>
    public IReadOnlyList<string> ResultFolders { get; }

    /// <summary>Get-ChildItem lists what the run is writing, what an earlier one has left in its destination, and on Windows temporary files too.</summary>
    public bool IsMadeByRun(string path) =>
        TemporaryFile.IsOne(path) || exports.Any(run => run.Makes(path)) || ResultFolders.Any(folder => HoldsAsResult(folder, path));

    /// <summary>For a picture from a reader in another pipeline, which knew nothing of this run's destination.</summary>
    public bool IsEarlierResult(FileOrigin origin)
    {
        if (exports.Count == 0 || origin.FoundIn == Run)
        {
            return false;
        }

        if (Run.HasInMirror(origin) || (origin.IsPiped && IsMadeByRun(origin.File)))
        {
            return true;
        }

        sourceFolders.Add(Run.Places.FolderOf(origin.File));
        return false;
    }

    /// <summary>Makes a file that was found with others one of the run's sources.</summary>
    public FileOrigin Admit(FileOrigin origin)
    {
        Run.AddSource(origin.File);
        sourceFolders.Add(Run.Places.FolderOf(origin.File));
        Resume?.Expect(origin);
        return origin;
    }

    public FileOrigin AdmitAlone(FileOrigin origin)
    {
        Admit(origin);
        Resume?.ExpectNeighbours(origin);
        return origin;
    }

    /// <summary>A source that gets an error instead of a result is still not to be replaced.</summary>
    public void HasFailed(string source, ImageOrigin? origin)
    {
        RunOf(origin).Tally.CountFailed(source);
        Protect(origin);
    }

    /// <summary>Tells the run that an empty page will not come.</summary>
    public void LeaveOut(RasterImage page)
    {
        Run run = RunOf(page.Origin);
        run.Tally.CountBlank();
        (page.Origin as SourceOrigin)?.Reading.LeaveOut(page.Page, run);
        Protect(page.Origin);

        // Only a run of the same pipeline is sure to be on this thread.
        Run.AnnouncePageLeftOut();
    }

    private static void Protect(ImageOrigin? origin)
    {
        if (origin is FileOrigin file)
        {
            file.FoundIn.Protect(file.File);
        }
    }

    /// <summary>A filter in a loop has no export after it, and its pictures go on to that of their reader.</summary>
    private Run RunOf(ImageOrigin? origin) => exports.Count == 0 && origin is FileOrigin file ? file.FoundIn : Run;

    private bool WritesTo(TargetNamer? namer, string folder) =>
        namer is not null && (namer.Destination is null || Run.Places.Folder(namer.Destination) == Run.Places.Folder(folder));

    /// <summary>A destination inside a folder of sources holds nothing but results. Any other may hold originals that were kept.</summary>
    private bool HoldsAsResult(string folder, string path) =>
        Run.Places.Below(folder, path) is not null
        && (path.EndsWith(KeptOriginal.Ending, StringComparison.Ordinal) || Run.Places.FoldersAbove(folder).Any(sourceFolders.Contains));
}
