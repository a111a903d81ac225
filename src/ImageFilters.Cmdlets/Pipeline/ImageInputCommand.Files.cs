namespace ImageFilters.Cmdlets;

// From paths to the sources of a run, and from those to pictures.
public abstract partial class ImageInputCommand
{
    private Intake? intake;
    private BatchProgress? progress;

    private protected virtual bool Recurses => false;

    private protected virtual double MegapixelLimit => PixelLimit.DefaultMegapixels;

    private protected virtual int? PickedFrame => null;

    private protected virtual string? ResumeFolder => null;

    private protected BatchProgress Progress => progress ??= new BatchProgress(this);

    /// <summary>Made on first use, when every command of the pipeline has begun.</summary>
    private Intake Intake => intake ??= new Intake(ActiveRun.Downstream, ResumeFolder, Cancellation);

    /// <summary>Runs work on one source. One that gets an error instead of a result is still not to be replaced.</summary>
    private protected T? Attempt<T>(SourceOrigin origin, Func<T> work)
        where T : class
    {
        T? result = Attempt(origin.Label, work);
        if (result is null && origin is FileOrigin file)
        {
            file.FoundIn.Protect(file.File);
        }

        return result;
    }

    /// <summary>The file of a path, or the pictures in its folder.</summary>
    private protected FileOrigin[] FindLiteral(string path) => Attempt(path, () => ResolveLiteral(path)) is { } resolved ? Find(resolved) : [];

    private protected List<string> ScanFolder(string folder, bool recurse) =>
        Attempt(folder, () => Intake.Scan(folder, recurse, (path, error) => WriteError(Errors.ForFile(error, path)))) ?? [];

    private protected FileOrigin[] Admit(IEnumerable<string> paths, string? root) => Intake.Admit(paths, root, MegapixelLimit);

    /// <summary>Reads sources that were found together, a little ahead of the pipeline.</summary>
    private protected virtual void ProcessSources(IReadOnlyList<SourceOrigin> origins)
    {
        Progress.Start(origins.Count);
        foreach ((SourceOrigin origin, Task<OpenedSource> opening) in OpenedSource.ReadAhead(origins, PickedFrame, Intake.Resume, Cancellation))
        {
            Progress.Show(origin.Label);
            OpenedSource? source = Attempt(origin, () => Await(opening));
            if (source?.Skip is { } skip)
            {
                (skip.IsDoubtful ? WriteWarning : (Action<string>)WriteVerbose)(Errors.About(origin.Label, skip.Reason));
            }
            else if (source is not null)
            {
                ProcessPages(origin.Label, source);
            }

            Progress.Count(skipped: source?.Skip is not null);
        }
    }

    private void ProcessPages(string label, OpenedSource source)
    {
        while (Attempt(label, source.TakePage) is { } page)
        {
            foreach (string warning in page.Warnings)
            {
                WriteWarning(Errors.About(label, warning));
            }

            ProcessImage(page.Image);
        }
    }

    private FileOrigin[] Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return [Intake.AdmitAlone(new FileOrigin(path, Intake.Run) { MaxMegapixels = MegapixelLimit })];
        }

        List<string> files = ScanFolder(path, Recurses);
        if (files.Count == 0)
        {
            WriteWarning(Errors.About(path, Recurses ? "No picture is in it." : "No picture is in it. Import-Image -Recurse looks in its subfolders too."));
        }

        return Admit(files, path);
    }

    private void ProcessPipedText(string path)
    {
        if (Attempt(path, () => ResolveLiteral(path)) is { } resolved)
        {
            ProcessPiped(resolved, isListed: false);
        }
    }

    /// <param name="path">A file or a folder.</param>
    /// <param name="isListed">It comes as Get-ChildItem gives it, so a folder's files may follow.</param>
    private void ProcessPiped(string path, bool isListed)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Directory.Exists(path))
        {
            ProcessSources(isListed ? Admit(Intake.TakeFromPipedFolder(ScanFolder(path, Recurses)), path) : Find(path));
        }
        else if (!IsAmongResults(path) && !(isListed && Intake.WasReadWithItsFolder(path)))
        {
            ProcessSources(Find(path));
        }
    }

    private bool IsAmongResults(string path)
    {
        bool isResult = Intake.IsMadeByRun(path);
        if (isResult)
        {
            WriteVerbose(Errors.About(path, "Skipped, since it is among the results."));
        }

        return isResult;
    }
}
