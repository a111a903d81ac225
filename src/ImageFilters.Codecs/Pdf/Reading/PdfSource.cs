using UglyToad.PdfPig.Core;

namespace ImageFilters.Codecs;

/// <summary>A PDF that has been opened: its pages, and which of them are pictures.</summary>
internal sealed class PdfSource : SourceDocument
{
    private const int MostNamedRanges = 12;

    private readonly List<(PageFindings Findings, PdfPicture? Picture)> surveyed = [];
    private readonly SurveyBudget budget;
    private int pictureCount;

    private PdfSource(PdfBytes bytes, CancellationToken cancellation)
    {
        Objects = new PdfObjects(bytes);
        Pages = PdfPage.FindAll(Objects, PageTreeNodes, cancellation);
        budget = new SurveyBudget(bytes.Length);
    }

    public PdfObjects Objects { get; }

    public IReadOnlyList<PdfPage> Pages { get; }

    public HashSet<IndirectReference> PageTreeNodes { get; } = [];

    public override int PictureCount => pictureCount;

    public IEnumerable<PdfPicture> Pictures => surveyed.Select(page => page.Picture).OfType<PdfPicture>();

    /// <summary>The numbers of the pages that are no pictures, such as "2, 5-9"; empty if there are none.</summary>
    public string OtherPages => NameRanges([.. Pages.Select(page => page.Number).Where(number => PictureOn(number) is null)]);

    /// <summary>Looks at no page beyond the first picture.</summary>
    public static FileHeader ReadHeader(FileBytes file)
    {
        var source = new PdfSource(PdfBytes.Of(file), CancellationToken.None);
        PdfPicture first = source.Pages.Select(page => source.Survey(page, CancellationToken.None))
            .FirstOrDefault(picture => picture is not null) ?? throw source.NoPicture();
        byte[]? xmp = source.ReadXmp();
        byte[]? marked = InPlaceMark.IsIn(xmp) ? xmp : null;
        return new FileHeader(first.Width, first.Height, source.Pages.Count, () => first.ReadMetadata() with { Xmp = marked });
    }

    public static EncodedFile Open(byte[] data, CancellationToken cancellation) => Open(PdfBytes.Of(new FileBytes(data)), cancellation);

    public static EncodedFile Open(ReopenedFile file, CancellationToken cancellation) =>
        Open(new PdfBytes(file.Length, ReopenedFile.BlockBytes, file.Block), cancellation) with { ContentHash = file.ContentHash };

    public override bool HasMoreThanPicture(int page) =>
        Pages[page - 1].Entries["Annots"].Items.Any(note => note["Subtype"].Name is not (null or "Link" or "Popup"));

    public PdfPicture? PictureOn(int number) => surveyed[number - 1].Picture;

    /// <summary>Every picture that a page draws, and every form that draws one.</summary>
    public IReadOnlySet<IndirectReference> HoldersOn(int number) => surveyed[number - 1].Findings.Holders;

    public byte[]? ReadXmp() => Objects.Catalog["Metadata"] is { IsStream: true } packet ? packet.Decode() : null;

    private static EncodedFile Open(PdfBytes bytes, CancellationToken cancellation)
    {
        var source = new PdfSource(bytes, cancellation);
        List<EncodedPage> pages = [.. source.Pages.Select(page => source.Survey(page, cancellation)?.Describe() ?? EncodedPage.NoPicture)];
        int others = pages.Count - (pages.Count > 0 ? source.PictureCount : throw source.NoPicture());
        string subject = others == 1
            ? $"Page {source.OtherPages} is not a single scanned picture, and is"
            : $"Pages {source.OtherPages} are not single scanned pictures, and are";
        return new EncodedFile(pages)
        {
            Document = source,
            NoPicture = source.PictureCount == 0 ? source.NoPicture() : null,
            IsMarkedInPlace = InPlaceMark.IsIn(source.ReadXmp()),
            Warning = others > 0 ? $"{subject} passed over. Only a PDF that is written from this file alone keeps such pages." : null,
        };
    }

    private static string NameRanges(int[] numbers)
    {
        string[] ranges =
        [
            .. numbers.Select((number, index) => (Number: number, Run: number - index)).GroupBy(page => page.Run, page => page.Number)
                .Select(run => run.Count() > 2 ? $"{run.First()}-{run.Last()}" : string.Join(", ", run)),
        ];
        return string.Join(", ", ranges.Take(MostNamedRanges)) + (ranges.Length > MostNamedRanges ? " and others" : "");
    }

    private PdfPicture? Survey(PdfPage page, CancellationToken cancellation)
    {
        PageFindings findings = new ContentInspector(Objects, budget, cancellation).Of(page);
        surveyed.Add((findings, findings.Picture is { } drawing ? new PdfPicture(page, drawing) : null));
        pictureCount += findings.Picture is null ? 0 : 1;
        return surveyed[^1].Picture;
    }

    private ImageException NoPicture()
    {
        const string Others = "Pages of text, of drawings, or of several layers as in a \"compact PDF\", are not drawn.";
        string cause = Pages.Count == 0 ? "The PDF has no pages." : $"The PDF has no page that is a single scanned picture. {Others}";
        return new ImageException(ImageFault.NotAnImage, cause);
    }
}
