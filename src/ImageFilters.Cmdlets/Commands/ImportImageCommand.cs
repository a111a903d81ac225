namespace ImageFilters.Cmdlets;

/// <summary>Reads pictures from files and folders.</summary>
/// <remarks>
/// <para>Every other command reads files too. Use this one to finish or repeat a run, to leave out the files that you have marked in a
/// report, to pick one page or frame, or to raise the size limit.</para>
/// <para>It reads JPEG, PNG, TIFF, WebP, BMP, GIF and the scanned pages of a PDF, and with the module ImageFilters.MoreFormats also HEIC,
/// AVIF and JPEG XL. It emits an upright image for each picture or page. A file that cannot be read gets an error, and the rest go
/// on.</para>
/// <para>In a folder it skips hidden files, backups, thumbnails, videos and the destination of the export. It skips PDFs there too, unless
/// you add -IncludePdf.</para>
/// <para>No file is held open. But a TIFF of several pages over 128 MB, and a PDF over 32 MB, are read again for their later pages, so do
/// not move them until they are exported.</para>
/// </remarks>
/// <example>Copy a tree of pictures to PNG, keeping its folders.
/// <code>Import-Image ./photos -Recurse | Export-Image -Destination ./png -Format Png</code></example>
/// <example>Repair only what has no result yet, so that a stopped run can be started again.
/// <code>Import-Image ./photos -Recurse -SkipExistingIn ./out | Repair-Image | Export-Image -Destination ./out</code></example>
/// <example>Repair all but the files that were marked in a report.
/// <code>Import-Image ./photos -Recurse -SkipListedIn ./skip.csv | Repair-Image | Export-Image -Destination ./restored</code></example>
/// <example>Read a picture from its bytes. The comma keeps the array in one piece.
/// <code>$bytes = Get-Content ./photos/coffee.png -AsByteStream -Raw
/// ,$bytes | Import-Image</code></example>
[Cmdlet(VerbsData.Import, "Image", DefaultParameterSetName = PathSet)]
[OutputType(typeof(RasterImage))]
public sealed class ImportImageCommand : ImagePathCommand
{
    private string? resumeFolder;
    private SkipList? skipList;

    /// <summary>The one frame of an animation, or page of a TIFF or PDF, to read. The first is 1.</summary>
    [Parameter]
    [ValidateRange(1, int.MaxValue)]
    [Number(Whole = true)]
    public int? Frame { get; set; }

    /// <summary>The largest picture or page to read, in millions of pixels. It also limits how far that may be enlarged. The default is
    /// 250.</summary>
    [Parameter]
    [ValidateRange(1e-6, 1e6)]
    [Number]
    public double MaxMegapixels { get; set; } = PixelLimit.DefaultMegapixels;

    /// <summary>Skips the files that have a result in this folder, so that a run can be finished or repeated quickly. Give the folder that
    /// Export-Image writes to. Export-Image then keeps a hidden file there, the ledger, by which a later run notices a source that has
    /// changed.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SkipExistingIn { get; set; }

    /// <summary>Skips the files that are listed in this CSV file, which a report's "Save marks" button makes. Any CSV file with a column
    /// named Path will do, also one that Excel has saved. A listed file that is not among the sources gets a warning.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? SkipListedIn { get; set; }

    private protected override ReadingOptions Reading =>
        base.Reading with { MaxMegapixels = MaxMegapixels, Frame = Frame, ResumeFolder = resumeFolder };

    protected override void BeginProcessing()
    {
        resumeFolder = SkipExistingIn is null ? null : ResolveParameter(SkipExistingIn, nameof(SkipExistingIn));
        if (SkipListedIn is not null)
        {
            skipList = ReadSkipList(ResolveParameter(SkipListedIn, nameof(SkipListedIn)));

            // Told before any work, since after a move of the folder no mark would hold.
            Warn(skipList.Absent, "It is listed to be skipped, but it does not exist.");
        }
    }

    protected override void EndProcessing()
    {
        base.EndProcessing();
        Warn(skipList?.Unmet ?? [], "It is listed to be skipped, but it is not among the sources.");
    }

    private protected override void Read(IReadOnlyList<SourceOrigin> origins) => base.Read([.. origins.Where(origin => !Skips(origin))]);

    private protected override void ProcessImage(RasterImage image)
    {
        if (!Skips(image.Origin))
        {
            WriteObject(image);
        }
    }

    private protected override void ProcessDocument(UnchangedDocument document)
    {
        if (!Skips(document.Origin))
        {
            WriteObject(document);
        }
    }

    private SkipList ReadSkipList(string file)
    {
        try
        {
            return new SkipList(SkipListFile.Read(file, ResolveLiteral));
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            RefuseParameter($"-{nameof(SkipListedIn)} {Errors.About(file, Errors.Describe(error).Cause)}", SkipListedIn);
            throw;
        }
    }

    /// <summary>True for a listed file, which is then noted as left out on purpose.</summary>
    private bool Skips(ImageOrigin? origin)
    {
        if (origin is not FileOrigin file || skipList?.Meets(file.File) != true)
        {
            return false;
        }

        Intake.Protect(file);
        Intake.Ledger.Skip(file.Label, SkipList.Marked);
        WriteVerbose(Errors.About(file.Label, SkipList.Marked.Reason));
        return true;
    }

    private void Warn(IEnumerable<string> files, string message)
    {
        foreach (string file in files)
        {
            WriteWarning(Errors.About(file, message));
        }
    }
}
