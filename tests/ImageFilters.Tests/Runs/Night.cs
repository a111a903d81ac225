using ImageFilters.Cmdlets;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Runs;

/// <summary>Where the results of a made run go.</summary>
public enum Filing
{
    Mirrored,
    PageByPage,
    CombinedTiff,
    CombinedPdf,
    InPlace,
}

/// <summary>
/// One resumed run from "in" to "out", without PowerShell. A page's red is its number, and its green counts the times that it was filtered.
/// A page whose number ends in 0 is blank.
/// </summary>
internal sealed record Night(TestFolder Folder, Filing Filing, bool Forces) : IExportHost, IBatchProgress
{
    /// <summary>The filter fails on the picture that comes in this turn.</summary>
    public int FailsAt { get; init; } = -1;

    public int StopsAt { get; init; } = -1;

    /// <summary>The pages of all sources come mixed, as out of ForEach-Object -Parallel.</summary>
    public bool Interleaves { get; init; }

    public bool IsPiped { get; init; }

    public List<string> Errors { get; } = [];

    public bool WasStopped { get; private set; }

    public int PagesRead { get; private set; }

    public string Results => Folder[Filing == Filing.InPlace ? "in" : "out"];

    public string CombinedFile => Filing switch
    {
        Filing.CombinedTiff => Folder["out/all.tif"],
        Filing.CombinedPdf => Folder["out/all.pdf"],
        _ => null,
    };

    private Run Run { get; set; }

    public ExportSummary Go()
    {
        TargetNamer namer = CombinedFile is null ? new TargetNamer(Results, Filing == Filing.PageByPage ? ImageFormat.Png : null) : null;
        Run = new Run(namer, mayWrite: true) { OnlyTarget = CombinedFile, Combines = CombinedFile is not null };
        var options = new ReadingOptions { ResumeFolder = Results, IncludePdf = true };
        var intake = new Intake(new Downstream([Run], []), options, default);
        var choices = new ExportOptions(() => new WriteRequest())
        {
            WhenExists = Forces ? WhenTargetExists.Replace : WhenTargetExists.Refuse,
            ThrottleLimit = 3,
        };
        using var export = new FileExport(Run, choices, this, default);
        try
        {
            List<RasterImage> waiting = [];
            void Use(RasterImage page) => Filter(page, intake, result => export.Add(result, CombinedFile ?? namer.For(result)));
            Read(intake, options, Interleaves ? waiting.Add : Use);
            waiting.OrderBy(page => page.Page).ToList().ForEach(Use);
            export.Finish();
        }
        catch (OperationCanceledException) when (WasStopped)
        {
            export.Abort();
        }

        return Run.Ledger.Summary;
    }

    public void Fail(string source, Exception error)
    {
        Assert.NotEqual(nameof(CommandFault.InternalError), Cmdlets.Errors.Describe(error).Id);
        Run.Ledger.Fail(source, error);
        Errors.Add($"{source}: {error.Message}");
    }

    public void Warn(string source, string message) => Note(source, message);

    public void Note(string source, string message) => Assert.NotEmpty(message);

    public bool Allows(string target, string action) => true;

    public void Written(ExportResult result) => Assert.True(File.Exists(result.Target));

    public void Start(int files)
    {
    }

    public void Show(string path)
    {
    }

    public void Count(bool skipped)
    {
    }

    public void Complete()
    {
    }

    private void Read(Intake intake, ReadingOptions options, Action<RasterImage> use)
    {
        var list = new SourceList(intake, options, this, default);
        var reader = new SourceReader(intake, null, this, this, default);
        var consumer = new Consumer(use, document => Assert.Fail($"{document} has no picture."));
        IEnumerable<string> files = Directory.GetFiles(Folder["in"]).Order(FolderScanner.NameOrder);
        foreach (string path in IsPiped ? files : [Folder["in"]])
        {
            reader.Read(IsPiped ? list.Piped(path, isListed: true) : list.Named(path), consumer);
        }

        reader.Complete(consumer);
    }

    private void Filter(RasterImage page, Intake intake, Action<RasterImage> use)
    {
        int turn = PagesRead++;
        if (turn == StopsAt)
        {
            WasStopped = true;
            throw new OperationCanceledException();
        }

        if (turn == FailsAt)
        {
            intake.Drop(page, PageOutcome.Failed);
            Fail(page.SourcePath, new ImageException(ImageFault.ImageTooLarge, "The filter has failed."));
        }
        else if (page.Samples[0] % 10 == 0)
        {
            intake.Drop(page, PageOutcome.Blank);
        }
        else
        {
            use(page.WithSamples(page.Layout, [page.Samples[0], (byte)(page.Samples[1] + 1), page.Samples[2]]));
        }
    }
}
