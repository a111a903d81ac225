using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

/// <summary>Writes a web page on which you compare each picture before and after, and mark those to skip.</summary>
/// <remarks>
/// <para>Use it to check what a command such as Repair-Image or Optimize-Scan does to your pictures, before or while you save them.
/// Failures come first, with their causes. Changed pictures follow, with those on top that are most likely to have gone wrong. Then come
/// blank pages, unchanged pictures and files that were left out. Open a picture to zoom in on it, before and after.</para>
/// <para>Mark the results that you do not want, and press "Save marks". Import-Image -SkipListedIn then leaves those files out. A mark
/// stands for a whole file, with all its pages.</para>
/// <para>The page is one file of at most 100 MB, and needs no network. That holds about 10 photographs of 12 megapixels at full size, or
/// 300 reduced. The pictures at the end of the list are reduced first, and the page says so. -FullDetail keeps all of them at full size.
/// The page holds the pictures and their full paths, but no location or other metadata.</para>
/// <para>To save the pictures too, add -PassThru and put Export-Image after it, so that it sees each original before that is replaced. A
/// run that is stopped early leaves a page of the pictures so far, unless that would replace a file.</para>
/// </remarks>
/// <example>See what Repair-Image would do, and write no picture.
/// <code>Import-Image ./photos -Recurse | Repair-Image | Export-ImageReport -Path ./report.html</code></example>
/// <example>Keep every picture in full, in the folder report_files.
/// <code>Import-Image ./photos -Recurse | Repair-Image | Export-ImageReport ./report.html -FullDetail</code></example>
/// <example>Restore pictures in place, and keep a page of what changed.
/// <code>Repair-Image ./photos | Export-ImageReport ./report.html -PassThru | Export-Image -Destination ./photos -Force</code></example>
[Cmdlet(VerbsData.Export, "ImageReport", SupportsShouldProcess = true)]
[OutputType(typeof(RasterImage))]
public sealed class ExportImageReportCommand : ImageInputCommand, IHasLedger
{
    private readonly Ledger ownLedger = new();
    private readonly ParallelFailures parallelFailures = new();

    /// <summary>The ledgers of the commands that read the pictures, which may have been in other pipelines.</summary>
    private readonly HashSet<Ledger> readers = [];

    private string target = "";
    private ReportFile? report;

    /// <summary>The one that the commands before this one write to.</summary>
    private Ledger? ledger;
    private int firstEntry;

    /// <summary>The failures that the page in place tells of; null until it has been written.</summary>
    private int? failuresShown;

    /// <summary>What has gone wrong with a blank page, while another command had the pipeline.</summary>
    private Exception? untoldError;

    /// <summary>The HTML file to write, taken exactly as typed. Its folder is created if need be.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Images, files, folders, paths (without wildcards), byte arrays, streams, or what this module's Get and Measure commands
    /// emit.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>Keeps every picture at full size, in a folder beside the page, such as report_files for report.html. Keep the two
    /// together.</summary>
    [Parameter]
    public SwitchParameter FullDetail { get; set; }

    /// <summary>The largest size of the page, such as 10MB for a mail. The default is 100MB. Pictures are reduced or left out to fit, but
    /// every source is still listed.</summary>
    [Parameter]
    [ValidateRange(100L * 1024, 2048L * 1024 * 1024)]
    [Number(Whole = true)]
    public long MaxBytes { get; set; } = 100 * 1024 * 1024;

    /// <summary>Replaces a file that exists. Without it, the command stops before any work.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Hands each image on, unchanged.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    Ledger IHasLedger.Ledger => ownLedger;

    protected override void BeginProcessing()
    {
        target = ResolveParameter(Path, nameof(Path));
        if (Directory.Exists(target) || FolderScanner.IsPictureExtension(IOPath.GetExtension(target)))
        {
            const string Advice = "Give the page to write, such as report.html, and pipe the pictures in.";
            RefuseParameter($"-Path '{Path}' names a folder or a picture. {Advice}", Path);
        }

        ledger = Downstream.Of(this).Ledger ?? ownLedger;
        firstEntry = ledger.Entries.Length;
        try
        {
            if (File.Exists(target) && !Force)
            {
                throw new CommandException(CommandFault.TargetExists, "It exists. Replace it with -Force.");
            }

            if (ShouldProcess(target, "Write the report"))
            {
                report = new ReportFile(target, MaxBytes, FullDetail);
                report.Open();
                ledger.BlankPageViewer += AddBlankPage;
            }
        }
        catch (CommandException error)
        {
            ThrowTerminatingError(Errors.ForFile(error, target));
        }
    }

    protected override void ProcessRecord() => ProcessObjects(InputObject);

    protected override void EndProcessing()
    {
        base.EndProcessing();
        foreach ((string source, Exception error) in parallelFailures.Gathered)
        {
            ledger?.Fail(source, error);
        }

        if (untoldError is not null)
        {
            WriteError(Errors.ForFile(untoldError, target));
        }

        if (report is { IsOpen: true } && Attempt(target, () => WritePage(report, isComplete: true, Force)))
        {
            WarnIfNothingWasFiltered(report.Rows);
        }
    }

    private protected override void ProcessImage(RasterImage image)
    {
        GarbageBudget.CollectIfSpent(image.Samples.Length);
        AddReader(image.Origin);
        if (report is { IsOpen: true } && Attempt(target, () => Add(report, image, isBlank: false)) is { Warning: { } warning })
        {
            WriteWarning(Errors.About(Errors.NameOf(image), warning));
        }

        if (PassThru)
        {
            WriteObject(image);
        }
    }

    private protected override void ProcessDocument(UnchangedDocument document)
    {
        AddReader(document.Origin);
        report?.Add(ReportEntry.Of(document));
        if (PassThru)
        {
            WriteObject(document);
        }
    }

    /// <summary>
    /// An export ends after this command, so its last failures are known only now. And after a run in place has been stopped,
    /// the page may be the only view of the originals that are gone.
    /// </summary>
    private protected override void Close()
    {
        parallelFailures.Close();
        if (report is null || ledger is null)
        {
            return;
        }

        ledger.BlankPageViewer -= AddBlankPage;
        try
        {
            bool isWritten = failuresShown is not null;
            if (isWritten ? CountFailures() != failuresShown : report.Rows.Length > 0)
            {
                WritePage(report, isComplete: isWritten, replace: isWritten);
            }
        }
        catch (CommandException)
        {
            // An earlier page is in the way, or the disk is full. A pipeline that has ended takes no errors.
        }

        report.Dispose();
    }

    private ReportEntry Add(ReportFile file, RasterImage image, bool isBlank) => Await(Task.Run(() =>
    {
        var entry = ReportEntry.Of(image, isBlank, Parallel);
        file.Add(entry);
        return entry;
    }));

    private void AddBlankPage(RasterImage page)
    {
        try
        {
            if (report is { IsOpen: true })
            {
                Add(report, page, isBlank: true);
            }
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            untoldError ??= error;
        }
    }

    private void AddReader(ImageOrigin? origin)
    {
        if (origin is SourceOrigin { Ledger: { } reader })
        {
            readers.Add(reader);
        }
    }

    private int CountFailures() => ledger?.Entries.Count(entry => entry.Failure is not null) ?? 0;

    private bool WritePage(ReportFile file, bool isComplete, bool replace)
    {
        int failures = CountFailures();
        file.Write(BatchAccount.Rows(file.Rows, ledger ?? ownLedger, firstEntry, readers), isComplete, replace);
        failuresShown = failures;
        return true;
    }

    private void WarnIfNothingWasFiltered(ReportRow[] rows)
    {
        ReportRow[] pictures = Array.FindAll(rows, row => row.View is not null);
        if (pictures.Length > 0 && Array.TrueForAll(pictures, row => row is { Steps: [], Kind: not RowKind.Blank }))
        {
            const string Advice = "Put Export-ImageReport after the filters and before Export-Image.";
            WriteWarning(Errors.About(target, $"No picture in it has been through a filter, so there is nothing to compare. {Advice}"));
        }
    }
}
