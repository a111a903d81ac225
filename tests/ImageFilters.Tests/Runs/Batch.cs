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

/// <summary>How the commands of a batch are put together.</summary>
public enum Shape
{
    /// <summary>Import-Image | Filter | Export-Image.</summary>
    Straight,

    /// <summary>ForEach-Object { $_ | Import-Image | Filter } | Export-Image.</summary>
    ReaderInLoop,

    /// <summary>Import-Image | ForEach-Object { $_ | Filter | Export-Image }, with the pages of a file together.</summary>
    ExportInLoop,
}

/// <summary>Import, one filter and export, without PowerShell. A picture's red is its number, and its green counts the times that it was filtered.</summary>
internal sealed record Batch(string Source, TargetNamer Namer, Feed Feed, WhenTargetExists WhenExists, Shape Shape) : IExportHost
{
    public const int Step = 50;

    private int picturesLeft;

    public List<(string Source, Exception Error)> Failures { get; } = [];

    public List<string> Writes { get; } = [];

    /// <param name="resumes">As with -SkipExistingIn.</param>
    /// <param name="stopAfter">So many pictures get through.</param>
    /// <param name="aborts">The stop is a Ctrl+C, not an error further up that lets queued files finish.</param>
    public void Go(bool resumes, int stopAfter = int.MaxValue, bool aborts = false)
    {
        picturesLeft = stopAfter;
        var options = new ReadingOptions { Recurse = true, ResumeFolder = resumes ? Namer.Destination : null };
        try
        {
            switch (Shape)
            {
                case Shape.Straight:
                    Export(aborts, (run, write) => Import(new Downstream([run], []), options, Paths(), write));
                    break;
                case Shape.ReaderInLoop:
                    Export(aborts, (run, write) => Each(Paths(), path => Import(new Downstream([], [run]), options, [path], write)));
                    break;
                default:
                    Import(new Downstream([], []), options, Paths(), ByFile(pages => Export(aborts, (_, write) => Each(pages, write))));
                    break;
            }
        }
        catch (StopException)
        {
            // The next turn resumes.
        }
    }

    public void Fail(string source, Exception error) => Failures.Add((source, error));

    public void Warn(string source, string message) => Note(source, message);

    public void Note(string source, string message) => Assert.StartsWith("Skipped", message, StringComparison.Ordinal);

    public bool Allows(string target, string action) => true;

    public void Written(ExportResult result) => Writes.Add(result.Target);

    private static void Each<T>(IEnumerable<T> items, Action<T> work)
    {
        foreach (T item in items)
        {
            work(item);
        }
    }

    private static Action<RasterImage> ByFile(Action<RasterImage[]> use)
    {
        List<RasterImage> pages = [];
        return page =>
        {
            pages.Add(page);
            if (page.Page == page.PageCount)
            {
                use([.. pages]);
                pages.Clear();
            }
        };
    }

    private static RasterImage Filter(RasterImage image)
    {
        byte[] filtered = [.. image.Samples.Select((level, at) => (byte)(level + (at % 3 == 1 ? Step : 0)))];
        return image.WithSamples(image.Layout, filtered).After(new ImageStep("Count", new StepWords("counted", $"Counted it.")));
    }

    private void Import(Downstream downstream, ReadingOptions options, IEnumerable<string> paths, Action<RasterImage> use)
    {
        var intake = new Intake(downstream, options, default);
        var list = new SourceList(intake, options, this, default);
        var reader = new SourceReader(intake, null, this, new NoProgress(), default);
        var consumer = new Consumer(use, document => Assert.Fail($"{document} has no picture."));
        Each(paths, path => reader.Read(Feed == Feed.Tree ? list.Named(path) : list.Piped(path, isListed: true), consumer));
        reader.Complete(consumer);
    }

    private void Export(bool aborts, Action<Run, Action<RasterImage>> upstream)
    {
        var run = new Run(Namer, mayWrite: true) { IsInLoop = Shape == Shape.ExportInLoop };
        var list = new SourceList(new Intake(new Downstream([run], []), new ReadingOptions(), default), new ReadingOptions(), this, default);
        var options = new ExportOptions(() => new WriteRequest()) { WhenExists = WhenExists, ThrottleLimit = 3 };
        using var export = new FileExport(run, options, this, default);
        upstream(run, image =>
        {
            if (picturesLeft-- == 0)
            {
                if (aborts)
                {
                    export.Abort();
                }

                throw new StopException();
            }

            if (list.Accepts((FileOrigin)image.Origin))
            {
                export.Add(Filter(image), Namer.For(image));
            }
        });
        export.Finish();
    }

    private IEnumerable<string> Paths() => Feed == Feed.Tree ? [Source] : List(Source);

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

    private sealed class StopException : Exception;

    private sealed class NoProgress : IBatchProgress
    {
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
    }
}
