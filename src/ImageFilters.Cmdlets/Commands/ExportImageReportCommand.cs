using IOPath = System.IO.Path;

namespace ImageFilters.Cmdlets;

/// <summary>Writes one web page that shows each picture before and after.</summary>
/// <remarks>
/// <para>Use it to check what a command such as Repair-Image or Optimize-Scan does to your pictures, before or while you save them.
/// Open the page in any browser, and drag the line across a picture to compare the original with the result.</para>
/// <para>The page starts with a table of all pictures, with the most changed on top, which you can sort and filter. Each picture then has
/// what was found and done in plain words, a view of the whole, and close views of its most detailed and its most changed part.
/// A picture that was turned or cropped stands beside its original, where the part that was cut off is marked. One that needed nothing is shown once.</para>
/// <para>The page needs no other file and no network. It holds small JPEG previews and the files' names, and no EXIF, GPS or other tags.</para>
/// <para>Put it before Export-Image, with -PassThru. There it sees each original even in a run that replaces them; a result whose source has been
/// replaced since it was read is shown alone, with a warning. A run that is stopped early leaves a page of the pictures so far, unless that would replace a file.</para>
/// </remarks>
/// <example>See what Repair-Image would do, and write no picture.
/// <code>Import-Image ./photos -Recurse | Repair-Image | Export-ImageReport -Path ./report.html</code></example>
/// <example>Restore pictures in place, and keep a page of what changed.
/// <code>Import-Image ./photos | Repair-Image | Export-ImageReport ./report.html -PassThru | Export-Image -Destination ./photos -Force</code></example>
[Cmdlet(VerbsData.Export, "ImageReport", SupportsShouldProcess = true)]
[OutputType(typeof(RasterImage))]
public sealed class ExportImageReportCommand : ImageInputCommand
{
    private string target = "";
    private ReportFile? report;
    private bool hasChangedPicture;

    /// <summary>The HTML file to write, taken exactly as typed. Its folder is created if need be.</summary>
    [Parameter(Mandatory = true, Position = 0)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>Images, files, folders, literal paths, byte arrays, streams, or this module's measurements and facts.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [WholeArrays]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>Replaces a file that exists. Without it, the command stops before any work.</summary>
    [Parameter]
    public SwitchParameter Force { get; set; }

    /// <summary>Hands each image on, unchanged.</summary>
    [Parameter]
    public SwitchParameter PassThru { get; set; }

    protected override void BeginProcessing()
    {
        target = ResolveParameter(Path, nameof(Path));
        if (Directory.Exists(target) || FolderScanner.IsPictureExtension(IOPath.GetExtension(target)))
        {
            RefuseParameter($"-Path '{Path}' names a folder or a picture. Give the page to write, such as report.html, and pipe the pictures in.", Path);
        }

        try
        {
            if (File.Exists(target) && !Force)
            {
                throw new CommandException(CommandFault.TargetExists, "It exists. Replace it with -Force.");
            }

            report = ShouldProcess(target, "Write the report") ? new ReportFile(target, Force) : null;
            report?.Open();
        }
        catch (CommandException error)
        {
            ThrowTerminatingError(Errors.ForFile(error, target));
        }
    }

    protected override void ProcessRecord() => ProcessObjects(InputObject);

    protected override void EndProcessing()
    {
        if (report is { IsOpen: true } && Attempt(target, () => report.Finish(isComplete: true)) && report.Pictures > 0 && !hasChangedPicture)
        {
            WriteWarning(Errors.About(target, "No picture in it has been through a filter, so there is nothing to compare. Put Export-ImageReport after the filters and before Export-Image."));
        }

        base.EndProcessing();
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (report is { IsOpen: true } && Attempt(image, () => Await(Task.Run(() => ReportEntry.Of(image, Parallel)))) is { } entry)
        {
            hasChangedPicture |= entry.Summary.Steps.Count > 0;
            if (Attempt(target, () => report.Add(entry)) && entry.Summary.LacksOriginal)
            {
                WriteWarning(Errors.About(Errors.NameOf(image), "It has been replaced or cannot be read, so the report shows its result alone."));
            }
        }

        if (PassThru)
        {
            WriteObject(image);
        }
    }

    private protected override void ProcessDocument(UnchangedDocument document)
    {
        if (PassThru)
        {
            WriteObject(document);
        }
    }

    /// <summary>After a run in place has been stopped, the page may be the only view of the originals that are gone.</summary>
    private protected override void Close()
    {
        try
        {
            if (report is { IsOpen: true, Pictures: > 0 })
            {
                report.Finish(isComplete: false);
            }
        }
        catch (CommandException)
        {
            // An earlier page is in the way, or the disk is full. A stopped pipeline takes no errors.
        }

        report?.Dispose();
    }
}
