namespace ImageFilters.Cmdlets;

/// <summary>A command that takes pictures from the pipeline, in any of the forms that name one.</summary>
public abstract class ImageInputCommand : ModuleCommand
{
    private readonly HashSet<string> readFromFolders = [];
    private BatchProgress? progress;

    /// <summary>The object that the current picture came from.</summary>
    private protected PSObject? Piped { get; private set; }

    private protected virtual bool Recurses => false;

    private protected virtual double MegapixelLimit => PixelLimit.DefaultMegapixels;

    private protected virtual int? PickedFrame => null;

    private protected virtual ResumePoint? Resume => null;

    private BatchProgress Progress => progress ??= new BatchProgress(this);

    protected override void EndProcessing() => progress?.Complete();

    private protected abstract void ProcessImage(RasterImage image);

    /// <summary>Runs work on one picture, whose failure is an error for its file.</summary>
    private protected T? Attempt<T>(RasterImage image, Func<T> work) => Attempt(image.SourcePath ?? image.Name, work);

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
                    ProcessPiped(entry.FullName);
                    break;
                case string path:
                    ProcessLiteral(path);
                    break;
                default:
                    ProcessForeign(item);
                    break;
            }
        }
    }

    private protected void ProcessLiteral(string path)
    {
        if (Attempt(path, () => ResolveLiteral(path)) is { } resolved)
        {
            ProcessEntry(resolved);
        }
    }

    private protected List<string> ScanFolder(string folder, bool recurse) =>
        Attempt(folder, () => new FolderScanner(recurse, [.. ActiveExport.Destinations, .. Resume is { } resume ? [resume.Folder] : (string[])[]], Cancellation)
            .Scan(folder, (path, error) => WriteError(Errors.ForFile(error, path)))) ?? [];

    /// <summary>Reads files that were found together, a little ahead of the pipeline.</summary>
    private protected void ProcessFiles(IReadOnlyList<string> paths, string? root)
    {
        var batch = paths.ToHashSet();
        ImageOrigin[] origins = [.. paths.Select(path => new ImageOrigin(path) { Root = root, Batch = batch, MaxMegapixels = MegapixelLimit })];
        Func<ImageOrigin, bool>? isDone = Resume?.For(origins);
        Progress.Start(origins.Length);
        foreach ((ImageOrigin origin, Task<DecodedFile?> reading) in ImageLoader.ReadAhead(origins, PickedFrame, isDone, Cancellation))
        {
            Progress.Show(origin.Path);
            bool skipped = false;
            DecodedFile? file = Attempt(origin.Path, () =>
            {
                DecodedFile? read = Await(reading);
                skipped = read is null;
                return read;
            });
            if (skipped)
            {
                WriteVerbose(Errors.About(origin.Path, "Skipped, since its result exists."));
            }

            foreach (string warning in file?.Warnings ?? [])
            {
                WriteWarning(Errors.About(origin.Path, warning));
            }

            foreach (RasterImage page in file?.Pages.Where(page => Resume?.HasPage(page) != true) ?? [])
            {
                ProcessImage(page);
            }

            Progress.Count(skipped);
        }
    }

    /// <summary>Get-ChildItem -Recurse lists a folder and then its files, lists results while they are being written, and on Windows lists temporary files too.</summary>
    private void ProcessPiped(string path)
    {
        if (!readFromFolders.Contains(path) && !ActiveExport.IsResult(path) && !TemporaryFile.IsOne(path))
        {
            ProcessEntry(path);
        }
    }

    private void ProcessEntry(string path)
    {
        if (Directory.Exists(path))
        {
            List<string> files = ScanFolder(Path.TrimEndingDirectorySeparator(path), Recurses);
            if (Piped?.BaseObject is DirectoryInfo)
            {
                files.RemoveAll(file => !readFromFolders.Add(file));
            }
            else if (files.Count == 0)
            {
                WriteWarning(Errors.About(path, Recurses ? "No picture is in it." : "No picture is in it. Import-Image -Recurse looks in its subfolders too."));
            }

            ProcessFiles(files, path);
        }
        else
        {
            ProcessFiles([path], null);
        }
    }

    private void ProcessAgain(ImageOrigin origin)
    {
        GarbageBudget.CollectIfSpent();
        if (Attempt(origin.Path, () => Await(Task.Run(() => ImageLoader.ReadAgain(origin, Cancellation)))) is { } image)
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
            ProcessLiteral(path);
        }
        else
        {
            Fail($"{item}", CommandFault.InvalidInput, $"A {item.TypeNames[0]} is not an image, a file, a path or a measurement.");
        }
    }
}
