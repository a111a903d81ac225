namespace ImageFilters.Cmdlets;

/// <summary>A command that takes pictures from the pipeline, in any of the forms that name one.</summary>
public abstract class ImageInputCommand : ModuleCommand
{
    private Intake? intake;
    private BatchProgress? progress;

    /// <summary>The object that the current picture came from.</summary>
    private protected PSObject? Piped { get; private set; }

    private protected virtual bool Recurses => false;

    private protected virtual double MegapixelLimit => PixelLimit.DefaultMegapixels;

    private protected virtual int? PickedFrame => null;

    private protected virtual string? ResumeFolder => null;

    /// <summary>Made on first use, when every command of the pipeline has begun.</summary>
    private Intake Intake => intake ??= new Intake(ActiveRun.Downstream, ResumeFolder, Cancellation);

    private BatchProgress Progress => progress ??= new BatchProgress(this);

    protected override void EndProcessing() => progress?.Complete();

    private protected abstract void ProcessImage(RasterImage image);

    /// <summary>Runs work on one picture, whose failure is an error for its file.</summary>
    private protected T? Attempt<T>(RasterImage image, Func<T> work)
        where T : class
    {
        T? result = Attempt(image.SourcePath ?? image.Name, work);
        if (result is null && image.Origin is FileOrigin origin)
        {
            origin.FoundIn.Fail(origin.File, isUnreadable: false);
        }

        return result;
    }

    private protected void ProcessObjects(PSObject?[] items)
    {
        foreach (PSObject? item in items)
        {
            Piped = item;
            switch (item?.BaseObject)
            {
                case null:
                    break;
                case RasterImage image:
                    ProcessImage(image);
                    break;
                case ImageMeasurement { Image: { } image }:
                    ProcessImage(image);
                    break;
                case ImageMeasurement { Origin: { } origin }:
                    ProcessAgain(origin);
                    break;
                case FileSystemInfo entry:
                    ProcessPiped(entry.FullName, isListed: true);
                    break;
                case string path:
                    ProcessPipedText(path);
                    break;
                default:
                    ProcessForeign(item);
                    break;
            }
        }
    }

    /// <summary>The file of a path, or the pictures in its folder.</summary>
    private protected FileOrigin[] FindLiteral(string path) => Attempt(path, () => ResolveLiteral(path)) is { } resolved ? Find(resolved) : [];

    private protected List<string> ScanFolder(string folder, bool recurse) =>
        Attempt(folder, () => Intake.Scan(folder, recurse, (path, error) => WriteError(Errors.ForFile(error, path)))) ?? [];

    private protected FileOrigin[] Admit(IEnumerable<string> paths, string? root) => Intake.Admit(paths, root, MegapixelLimit);

    /// <summary>Reads files that were found together, a little ahead of the pipeline.</summary>
    private protected void ProcessFiles(FileOrigin[] origins)
    {
        Progress.Start(origins.Length);
        foreach ((FileOrigin origin, Task<(DecodedFile?, Skip?)> reading) in ImageLoader.ReadAhead(origins, PickedFrame, Intake.Resume, Cancellation))
        {
            Progress.Show(origin.File);
            (DecodedFile? file, Skip? skip) = Attempt(origin.File, () => Await(reading));
            if (skip is not null)
            {
                (skip.IsDoubtful ? WriteWarning : (Action<string>)WriteVerbose)(Errors.About(origin.File, skip.Reason));
            }
            else if (file is null)
            {
                origin.FoundIn.Fail(origin.File, isUnreadable: true);
            }

            foreach (string warning in file?.Warnings ?? [])
            {
                WriteWarning(Errors.About(origin.File, warning));
            }

            foreach (RasterImage page in file?.Pages.Where(page => PickedFrame is not null || Intake.Resume?.HasPage(origin, page.Page, page.PageCount) != true) ?? [])
            {
                ProcessImage(page);
            }

            Progress.Count(skipped: skip is not null);
        }
    }

    private FileOrigin[] Find(string path)
    {
        if (!Directory.Exists(path))
        {
            return [Intake.AdmitAlone(path, MegapixelLimit)];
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
            ProcessFiles(isListed ? Admit(Intake.TakeFromPipedFolder(ScanFolder(path, Recurses)), path) : Find(path));
        }
        else if (Intake.IsMadeByRun(path))
        {
            WriteVerbose(Errors.About(path, "Skipped, since it is among the results."));
        }
        else if (!isListed || !Intake.WasReadWithItsFolder(path))
        {
            ProcessFiles(Find(path));
        }
    }

    private void ProcessAgain(ImageOrigin origin)
    {
        GarbageBudget.CollectIfSpent();
        if (Attempt(origin.Path ?? "image", () => Await(Task.Run(() => ImageLoader.ReadAgain(origin, Cancellation)))) is { } image)
        {
            ProcessImage(image);
        }
    }

    private void ProcessForeign(PSObject item)
    {
        if (item.TypeNames.Contains($"Deserialized.{typeof(RasterImage).FullName}"))
        {
            Fail(
                $"{item.Properties[nameof(RasterImage.SourcePath)]?.Value ?? item}",
                CommandFault.RemoteImage,
                "This image came from another session or job, and its pixels stayed there. Pass paths between sessions, and export the picture where it is filtered.");
        }
        else if ((item.Properties["FullName"] ?? item.Properties["Path"])?.Value?.ToString() is { Length: > 0 } path)
        {
            ProcessPipedText(path);
        }
        else
        {
            Fail($"{item}", CommandFault.InvalidInput, $"A {item.TypeNames[0]} is not an image, a file, a path or a measurement.");
        }
    }
}
