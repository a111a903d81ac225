namespace ImageFilters.Cmdlets;

/// <summary>A command that takes pictures from the pipeline, in any of the forms that name one.</summary>
public abstract partial class ImageInputCommand : ModuleCommand
{
    private int piecesOfBytes;
    private bool hasRefusedLooseBytes;

    /// <summary>The object that the current picture came from.</summary>
    private protected PSObject? Piped { get; private set; }

    protected override void EndProcessing() => progress?.Complete();

    private protected abstract void ProcessImage(RasterImage image);

    /// <summary>Runs work on one picture, whose failure is an error for its file.</summary>
    private protected T? Attempt<T>(RasterImage image, Func<T> work)
        where T : class => image.Origin is SourceOrigin origin ? Attempt(origin, work) : Attempt(image.Name, work);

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
                case ImageMeasurement { Origin: SourceOrigin origin }:
                    ProcessAgain(origin);
                    break;
                case ImageInfo { Origin: SourceOrigin origin }:
                    ProcessDescribed(origin);
                    break;
                case FileSystemInfo entry:
                    ProcessPiped(entry.FullName, isListed: true);
                    break;
                case string path:
                    ProcessPipedText(path);
                    break;
                case Stream stream:
                    ProcessBytes("stream", stream);
                    break;
                case byte:
                    RefuseLooseBytes();
                    break;
                case var value when WholeArraysAttribute.BytesOf(value) is { } bytes:
                    ProcessBytes("byte array", new MemoryStream(bytes, writable: false));
                    break;
                default:
                    ProcessForeign(item);
                    break;
            }
        }
    }

    /// <summary>Facts from the headers stand for the whole file, and those of one decoded page for that page.</summary>
    private void ProcessDescribed(SourceOrigin origin)
    {
        if (origin.IsPicked || origin.PageCount > 1)
        {
            ProcessAgain(origin);
        }
        else if (origin is not FileOrigin file)
        {
            ProcessSources([origin with { MaxMegapixels = MegapixelLimit }]);
        }
        else if (!IsAmongResults(file.File))
        {
            ProcessSources([Intake.AdmitAlone(file with { MaxMegapixels = MegapixelLimit })]);
        }
    }

    private void ProcessAgain(SourceOrigin origin)
    {
        GarbageBudget.CollectIfSpent();
        if (Attempt(origin, () => Await(Task.Run(() => ImageLoader.ReadAgain(origin, Cancellation)))) is { } image)
        {
            ProcessImage(image);
        }
    }

    /// <summary>Having no name, they are numbered, so that an error can say which one it is about.</summary>
    private void ProcessBytes(string kind, Stream content)
    {
        string name = $"{kind} {++piecesOfBytes}";
        if (Attempt(name, () => Await(Task.Run(() => BytesOrigin.Of(name, content, Cancellation)))) is { } origin)
        {
            ProcessSources([origin with { MaxMegapixels = MegapixelLimit }]);
        }
    }

    /// <summary>They are not gathered: the bytes of two pictures would run together, and the second would be lost.</summary>
    private void RefuseLooseBytes()
    {
        if (!hasRefusedLooseBytes)
        {
            hasRefusedLooseBytes = true;
            Fail(
                "bytes",
                CommandFault.InvalidInput,
                "PowerShell has piped an array byte by byte. Keep it whole with a comma, as in ,$bytes | Import-Image, or give it to -InputObject. "
                + "Get-Content needs -AsByteStream -Raw.");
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
            Fail($"{item}", CommandFault.InvalidInput, $"A {item.TypeNames[0]} is not an image, a file, a path, a byte array, a stream or a measurement.");
        }
    }
}
