using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

// What the parameters say of the targets. Those that cannot work stop the command before any work.
public sealed partial class ExportImageCommand
{
    private ImageFormat? format;
    private TargetNamer? namer;
    private string? fixedTarget, logFile;

    private bool WritesBytes => MyInvocation.BoundParameters.ContainsKey(nameof(AsByteArray));

    private void ReadParameters()
    {
        format = Format is null ? null : ImageFormat.ForExtension("." + Format);
        ReadSearchable();
        if (Force && SkipExisting)
        {
            RefuseParameter("-Force replaces files and -SkipExisting leaves them. Give one of the two.", null);
        }

        RequireCodec(format, Format);
        logFile = LogPath is null ? null : FileForLog(LogPath);
        if (Path is null && !WritesBytes)
        {
            namer = NewNamer();
        }
        else if (Path is not null && Script is null)
        {
            fixedTarget = ResolveParameter(Path is FileSystemInfo file ? file.FullName : $"{Path}", nameof(Path));
            if (FaultOf(fixedTarget) is { } fault)
            {
                RefuseParameter(fault, Path);
            }

            RequireCodec(ImageFormat.ForExtension(IOPath.GetExtension(fixedTarget)), Path);
        }
        else if (WritesBytes && Combine && format?.Can(FormatAbilities.Pages) != true)
        {
            RefuseParameter("-Combine with -AsByteArray needs -Format Pdf or -Format Tiff.", Format);
        }
    }

    private void RequireCodec(ImageFormat? wanted, object? value)
    {
        try
        {
            wanted?.CheckInstalled();
        }
        catch (ImageException error)
        {
            RefuseParameter(error.Message, value);
        }
    }

    private TargetNamer NewNamer()
    {
        if (Combine)
        {
            RefuseParameter("-Combine writes one file. Name it with -Path, such as -Path ./all.pdf.", Destination);
        }

        if (Suffix.AsSpan().ContainsAny([.. IOPath.GetInvalidFileNameChars(), '\\']))
        {
            RefuseParameter($"-Suffix '{Suffix}' has a character that a file name cannot have.", Suffix);
        }

        if (Destination is null && Suffix.Length == 0)
        {
            RefuseParameter("-Suffix is empty. To write over the sources, give their folder to -Destination, with -Force.", Suffix);
        }

        string? tree = RelativeTo is null ? null : ResolveParameter(RelativeTo, nameof(RelativeTo));
        return new TargetNamer(Destination is null ? null : FolderFor(Destination), format, Suffix, tree);
    }

    private string FolderFor(string destination)
    {
        string folder = ResolveParameter(destination, nameof(Destination));
        if (File.Exists(folder))
        {
            RefuseParameter($"-Destination '{destination}' is a file, not a folder. Use -Path to write one file.", destination);
        }

        return folder;
    }

    private void WarnOfNewFolder()
    {
        if (Destination is [.., not ('/' or '\\')] && namer?.Destination is { } folder
            && !Directory.Exists(folder) && FolderScanner.IsPictureExtension(IOPath.GetExtension(folder)))
        {
            WriteWarning($"-Destination '{Destination}' is taken for the name of a new folder. Use -Path to write one file.");
        }
    }

    private string FileForLog(string given)
    {
        string log = ResolveParameter(given, nameof(LogPath));
        if (Directory.Exists(log) || FolderScanner.IsPictureExtension(IOPath.GetExtension(log)))
        {
            RefuseParameter($"-LogPath '{given}' names a folder or a picture. Give a file such as log.csv.", given);
        }

        try
        {
            if (!Force && new FileInfo(log) is { Exists: true, Length: > 0 } && !RunLog.IsOne(log))
            {
                RefuseParameter($"-LogPath '{given}' exists, and is not the log of an earlier run. Give another name.", given);
            }
        }
        catch (Exception error) when (TemporaryFile.IsFailure(error))
        {
            RefuseParameter($"-LogPath '{given}' cannot be replaced: {error.Message}", given);
        }

        return log;
    }

    private string? FaultOf(string target) => ImageFormat.ForExtension(IOPath.GetExtension(target)) switch
    {
        _ when Directory.Exists(target) => $"-Path '{target}' is a folder. Use -Destination for a folder.",
        null when format is null =>
            $"-Path '{target}' does not end in .jpg, .png, .tif, .webp, .bmp, .pdf, .avif or .jxl. "
            + "Give it an extension or -Format, or use -Destination for a folder.",
        { } named when !named.Can(FormatAbilities.Write) =>
            $"-Path '{target}' is a {named.Name}, which cannot be written. Use {named.WrittenAs.Extensions[0]}.",
        { } named when Searchable && named != ImageFormat.Pdf => $"-Path '{target}' names a {named.Name}, but -Searchable writes a PDF.",
        { } named when format is not null && named != format => $"-Path '{target}' names a {named.Name}, but -Format is {Format}.",
        var named when Combine && (named ?? format)?.Can(FormatAbilities.Pages) != true =>
            $"-Path '{target}' cannot hold several pages. -Combine needs a .pdf or a .tif.",
        _ => null,
    };
}
