namespace ImageFilters.Cmdlets;

/// <summary>Says how close pictures are to a reference, and how sharp they are.</summary>
/// <remarks>
/// <para>Use it to compare a result with an undamaged original, or to check in a test that a picture is still the same.</para>
/// <para>Psnr says how alike the two are, in decibels: over 25 is recognisably the same, and over 40 looks identical. For equal pictures it
/// is infinite, which the table shows as "equal". Ssim says the same from 0 to 1, and counts lost detail more. Both need -Reference, and
/// Ssim needs at least 11x11 pixels.</para>
/// <para>Sharpness needs no reference, and falls with both blur and noise. Use it to rank versions of one picture, not different
/// pictures.</para>
/// <para>Brisque guesses how good a picture looks, from about 0 for the best to 100. It needs -BrisqueModel.</para>
/// </remarks>
/// <example>Compare a filtered picture with its original.
/// <code>Invoke-GMS3Filter ./photos/coffee.png | Measure-ImageQuality -Reference ./photos/coffee.png</code></example>
/// <example>Compare each picture with the one of the same name in a folder.
/// <code>Add-ImageNoise ./photos -Sigma 5 | Measure-ImageQuality -Reference ./photos | Measure-Object Psnr -Average</code></example>
[Cmdlet(VerbsDiagnostic.Measure, "ImageQuality", DefaultParameterSetName = PathSet)]
[OutputType(typeof(QualityMeasurement))]
public sealed class MeasureImageQualityCommand : ImagePathCommand
{
    private Func<RasterImage, RasterImage>? findReference;
    private BrisqueModel? model;

    /// <summary>The original to compare with: a picture, a byte array, a stream, a file, or a folder whose pictures are matched by name,
    /// whatever their extension.</summary>
    [Parameter]
    [ValidateNotNull]
    public PSObject? Reference { get; set; }

    /// <summary>The folder with the files allmodel and allrange, which the Brisque score needs. They are not part of this module. The
    /// LIVE laboratory at the University of Texas at Austin publishes them at
    /// http://live.ece.utexas.edu/research/quality/BRISQUE_release.zip. OpenCV's files for BRISQUE do not work here.</summary>
    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? BrisqueModel { get; set; }

    protected override void BeginProcessing()
    {
        if (BrisqueModel is not null)
        {
            ReadModel(ResolveParameter(BrisqueModel, nameof(BrisqueModel)));
        }

        findReference = Reference?.BaseObject switch
        {
            null => null,
            RasterImage image => _ => image,
            Stream stream => FinderFor(stream),
            var value when WholeArraysAttribute.BytesOf(value) is { } bytes => FinderFor(new MemoryStream(bytes, writable: false)),
            FileSystemInfo entry => FinderFor(entry.FullName),
            ImageInfo { PSPath: { } path } => FinderFor(path),
            _ => FinderFor(Reference.ToString()),
        };
    }

    private protected override void ProcessImage(RasterImage image)
    {
        if (Attempt(image, () => Measure(image, findReference?.Invoke(image))) is { } measurement)
        {
            WriteObject(measurement);
        }
    }

    private Func<RasterImage, RasterImage> FinderFor(string given)
    {
        string path = ResolveParameter(given, nameof(Reference));
        if (!System.IO.Path.Exists(path))
        {
            RefuseParameter($"-Reference '{path}' does not exist.", Reference);
        }

        return new ReferenceFinder(path, Cancellation).For;
    }

    private Func<RasterImage, RasterImage> FinderFor(Stream content)
    {
        try
        {
            return new ReferenceFinder(BytesOrigin.Of("-Reference", content, Cancellation), Cancellation).For;
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            RefuseParameter(Errors.ForFile(error, "-Reference").Exception.Message, Reference);
            throw;
        }
    }

    private void ReadModel(string folder)
    {
        try
        {
            string Read(string name) => File.ReadAllText(System.IO.Path.Combine(folder, name));
            model = new BrisqueModel(Read("allrange"), Read("allmodel"));
        }
        catch (FormatException error)
        {
            var damaged = new CommandException(CommandFault.DamagedModel, $"The BRISQUE model is damaged. {error.Message}", error);
            ThrowTerminatingError(Errors.ForFile(damaged, folder));
        }
        catch (Exception error) when (Errors.IsAboutFile(error))
        {
            RefuseParameter($"-BrisqueModel '{folder}' must be a folder with the files allmodel and allrange. {error.Message}", folder);
        }
    }

    private QualityMeasurement Measure(RasterImage image, RasterImage? reference) => new(image)
    {
        Psnr = reference is null ? null : ImageQuality.Psnr(image, reference, Parallel),
        Ssim = reference is null ? null : ImageQuality.Ssim(image, reference, Parallel),
        Sharpness = ImageQuality.Sharpness(image, Parallel),
        Brisque = model?.Score(image, Parallel),
    };
}
