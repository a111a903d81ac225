namespace ImageFilters.Codecs;

/// <summary>What a page was found to be.</summary>
/// <param name="Picture">Null unless it is a scan that can be read exactly.</param>
internal sealed record PageFindings(PdfPicture? Picture)
{
    /// <summary>For a scan, its picture and every form that it draws.</summary>
    public IReadOnlyCollection<PdfReference> Drawn { get; init; } = [];

    public bool HasText { get; init; }

    /// <summary>Why a page that may be a scan cannot be read.</summary>
    public ImageException? Obstacle { get; init; }
}

/// <summary>A PDF that has been opened: its pages, and which of them are pictures.</summary>
internal sealed class PdfSource : SourceDocument
{
    private const int MostNamedRanges = 12;

    private readonly List<PageFindings> findings = [];
    private readonly HashSet<PdfReference> plainForms = [];
    private readonly HashSet<IToken> checkedProfiles = [];
    private readonly ContentBudget budget;
    private int pictureCount;

    private PdfSource(PdfBytes bytes, CancellationToken cancellation)
    {
        Objects = new PdfObjects(bytes, cancellation);
        Pages = PdfPage.FindAll(Objects, PageTreeNodes, cancellation);
        Layers = new PdfLayers(Objects.Catalog);
        budget = new ContentBudget(bytes.Length, cancellation);
    }

    public PdfObjects Objects { get; }

    public IReadOnlyList<PdfPage> Pages { get; }

    public PdfLayers Layers { get; }

    public HashSet<PdfReference> PageTreeNodes { get; } = [];

    public override int PictureCount => pictureCount;

    public IEnumerable<PdfPicture> Pictures => findings.Select(page => page.Picture).OfType<PdfPicture>();

    /// <summary>The numbers of the pages that are no pictures.</summary>
    public IEnumerable<int> OtherPages => Pages.Select(page => page.Number).Where(number => this[number].Picture is null);

    /// <summary>The first reason why a page cannot be read.</summary>
    private ImageException? Obstacle => findings.Select(page => page.Obstacle).FirstOrDefault(obstacle => obstacle is not null);

    /// <summary>A page, from 1.</summary>
    public PageFindings this[int number] => findings[number - 1];

    /// <summary>Looks at no page beyond the first picture.</summary>
    public static FileHeader ReadHeader(FileBytes file)
    {
        var source = new PdfSource(PdfBytes.Of(file), CancellationToken.None);
        PdfPicture first = source.Pages.Select(source.Inspect).FirstOrDefault(picture => picture is not null) ?? throw source.NoPicture();
        return new FileHeader(first.Width, first.Height, source.Pages.Count, first.ReadMetadata);
    }

    public static byte[]? ReadXmp(FileBytes file) => XmpOf(new PdfObjects(PdfBytes.Of(file), CancellationToken.None));

    public static EncodedFile Open(byte[] data, CancellationToken cancellation) => Open(PdfBytes.Of(data), cancellation);

    public static EncodedFile Open(ReopenedFile file, CancellationToken cancellation) =>
        Open(new PdfBytes(file.Length, ReopenedFile.BlockBytes, file.Block), cancellation) with { ContentHash = file.ContentHash };

    public override bool HasMoreThanPicture(int page) => Pages[page - 1].HasNotes;

    public override bool HasText(int page) => this[page].HasText;

    public override RasterImage Covered(RasterImage picture, CancellationToken cancellation) => this[picture.Page].Picture is { } stored
        ? PdfFaults.Naming(() => new AnnotationCovers(this, cancellation).DrawOn(picture, stored))
        : picture;

    public byte[]? ReadXmp() => XmpOf(Objects);

    private static byte[]? XmpOf(PdfObjects objects) =>
        objects.Catalog["Metadata"] is { IsStream: true } packet ? packet.Decode("its XMP", MetadataLimits.MaxBytes) : null;

    private static EncodedFile Open(PdfBytes bytes, CancellationToken cancellation)
    {
        var source = new PdfSource(bytes, cancellation);
        List<EncodedPage> pages = [.. source.Pages.Select(page => source.Inspect(page)?.Describe() ?? EncodedPage.NoPicture)];
        return new EncodedFile(pages.Count > 0 ? pages : throw source.NoPicture())
        {
            Document = source,
            NoPicture = source.PictureCount == 0 ? source.NoPicture() : null,
            IsMarkedAsResult = ResultMark.IsIn(source.ReadXmp()),
            Warning = source.PictureCount < pages.Count ? source.NameOtherPages() : null,
        };
    }

    /// <summary>Such as "2, 5-9".</summary>
    private static string NameRanges(IEnumerable<int> numbers)
    {
        string[] ranges =
        [
            .. numbers.Select((number, index) => (Number: number, Run: number - index)).GroupBy(page => page.Run, page => page.Number)
                .Select(run => run.Count() > 2 ? $"{run.First()}-{run.Last()}" : string.Join(", ", run)),
        ];
        return string.Join(", ", ranges.Take(MostNamedRanges)) + (ranges.Length > MostNamedRanges ? " and others" : "");
    }

    private string NameOtherPages()
    {
        string subject = Pages.Count - PictureCount == 1
            ? $"Page {NameRanges(OtherPages)} is not a single scanned picture that can be read, and is"
            : $"Pages {NameRanges(OtherPages)} are not single scanned pictures that can be read, and are";
        return $"{subject} skipped. A PDF result keeps such pages as they are; other formats leave them out. {Obstacle?.Message}".TrimEnd();
    }

    /// <summary>A page that is over a limit, or of a kind that is not supported, is no reason to refuse the others.</summary>
    private PdfPicture? Inspect(PdfPage page)
    {
        try
        {
            var inspector = new ContentInspector(this, budget, plainForms);
            Drawing? drawing = Objects.Security is { AllowsCopying: false }
                ? throw PdfSecurity.Forbids("copying its pages")
                : inspector.FindPicture(page);
            drawing?.Image.CheckSupport(checkedProfiles);
            PdfPicture? picture = drawing is null ? null : new PdfPicture(page, drawing);
            findings.Add(new PageFindings(picture) { Drawn = inspector.Drawn, HasText = inspector.HasText });
            pictureCount += drawing is null ? 0 : 1;
        }
        catch (Exception error) when (error is NotSupportedException or ImageException)
        {
            findings.Add(new PageFindings(Picture: null) { Obstacle = PdfFaults.Named(error) });
        }

        return findings[^1].Picture;
    }

    private ImageException NoPicture()
    {
        const string Others = "Typed pages, drawings and the layered pages of a \"compact PDF\" cannot be read as pictures.";
        string cause = Pages.Count == 0 ? "The PDF has no pages." : $"The PDF has no page that is a single scanned picture. {Others}";
        return Obstacle ?? new ImageException(ImageFault.NotAnImage, cause);
    }
}
