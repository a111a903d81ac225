using ImageFilters.Cmdlets;
using ImageFilters.Codecs;

namespace ImageFilters.Tests.Runs;

/// <summary>How the files of a batch are given.</summary>
internal enum Feed
{
    /// <summary>Import-Image -Recurse.</summary>
    Tree,

    /// <summary>Get-ChildItem -Recurse -File, which lists each folder only when it gets there.</summary>
    Piped,

    PipedBackwards,
}

/// <summary>Import, one filter and export, without PowerShell. A picture's red is its number, and its green counts the times that it was filtered.</summary>
internal sealed record Batch(string Source, TargetNamer Namer, Feed Feed, WhenTargetExists WhenExists) : IExportHost
{
    public const int Step = 50;

    public List<(string Source, Exception Error)> Failures { get; } = [];

    public List<string> Writes { get; } = [];

    /// <param name="resumes">As with -SkipExistingIn.</param>
    /// <param name="stopAfter">So many pictures get through.</param>
    /// <param name="aborts">The stop is a Ctrl+C, not an error further up that lets queued files finish.</param>
    public void Go(bool resumes, int stopAfter = int.MaxValue, bool aborts = false)
    {
        var run = new Run(Namer, mayWrite: true);
        var intake = new Intake([run], resumes ? Namer.Destination : null, default);
        var options = new ExportOptions(() => new WriteRequest()) { WhenExists = WhenExists, ThrottleLimit = 3 };
        using var export = new FileExport(run, options, this, default);
        foreach (RasterImage image in Find(intake).SelectMany(origin => Read(origin, intake.Resume)))
        {
            if (stopAfter-- == 0)
            {
                if (aborts)
                {
                    export.Abort();
                }

                return;
            }

            byte[] filtered = [.. image.Samples.Select((level, at) => (byte)(level + (at % 3 == 1 ? Step : 0)))];
            export.Add(image.WithSamples(image.Layout, filtered).After(new ImageStep("Count", new StepWords("counted", $"Counted it."))), Namer.For(image));
        }

        export.Finish();
    }

    public void Fail(string source, Exception error) => Failures.Add((source, error));

    public void Warn(string source, string message) => Assert.Fail($"{source}: {message}");

    public void Note(string source, string message) => Assert.StartsWith("Skipped", message, StringComparison.Ordinal);

    public bool Allows(string target, string action) => true;

    public void Written(string target) => Writes.Add(target);

    private static IEnumerable<RasterImage> Read(FileOrigin origin, ResumePoint resume)
    {
        var source = new OpenedSource(origin, null, resume, default);
        while (source.TakePage() is { } page)
        {
            yield return page.Image;
        }
    }

    private IEnumerable<FileOrigin> Find(Intake intake) => Feed == Feed.Tree
        ? intake.Admit(intake.Scan(Source, recurse: true, Fail), Source, PixelLimit.DefaultMegapixels)
        : List(Source).Where(path => !intake.IsMadeByRun(path)).Select(path => intake.AdmitAlone(new FileOrigin(path, intake.Run)));

    private IEnumerable<string> List(string folder)
    {
        IEnumerable<string> files = Directory.GetFiles(folder).Order(FolderScanner.NameOrder);
        foreach (string file in Feed == Feed.Piped ? files : files.Reverse())
        {
            yield return file;
        }

        foreach (string file in Directory.GetDirectories(folder).Order(FolderScanner.NameOrder).SelectMany(List))
        {
            yield return file;
        }
    }
}
