namespace ImageFilters.Codecs;

/// <summary>Writes each picture as it comes, and leaves the pages around them to a <see cref="PdfAssembler"/>.</summary>
internal sealed class PdfPageWriter : PageWriter
{
    private readonly Stream file;
    private readonly WriteRequest request;
    private readonly PdfOutput output;
    private readonly PictureWriter pictures;
    private readonly PageAllowance allowance;
    private readonly PdfAssembler assembler;

    public PdfPageWriter(Stream file, WriteRequest request)
    {
        (this.file, this.request, output) = (file, request, new PdfOutput(file));
        (pictures, allowance) = (new PictureWriter(output, request), new PageAllowance(request));
        assembler = new PdfAssembler(file, output, request, pictures.Kinds);
    }

    public override void Add(RasterImage page)
    {
        if (page.Origin is { Document: PdfSource source } origin)
        {
            SourcePages taken = assembler.Open(source, origin);
            assembler.Take(taken, origin, WithText(ChangeFor(page, source), page, source));
        }
        else
        {
            PictureCoding coding = Encode(page);
            PageLayer[] layers = [pictures.Write(coding), .. TextLayer.Write(page, output)];
            assembler.AddNew(page.Origin, NewPage.Write(coding.Image, layers, request.PageSize, output));
        }

        allowance.Check(output.Length);
    }

    public override void AddWithoutPictures(SourceDocument document) => assembler.AddWithoutPictures((PdfSource)document);

    public override void Finish()
    {
        assembler.Finish();
        allowance.Check(file.Position);
    }

    private static PdfPicture PictureOf(RasterImage page, PdfSource source) =>
        source[page.Page].Picture ?? throw new InvalidOperationException($"Page {page.Page} is no picture.");

    private PageChange? WithText(PageChange? change, RasterImage page, PdfSource source) => TextLayer.Write(page, output) is [_] text
        ? (change ?? new PageChange(PictureOf(page, source), page.Geometry, Picture: null)) with { Overlays = text }
        : change;

    /// <summary>Null for a page that is passed on as it is.</summary>
    private PageChange? ChangeFor(RasterImage page, PdfSource source)
    {
        PdfPicture old = PictureOf(page, source);
        PdfImage stored = old.Drawing.Image;
        bool mayKeepData = request.Quality is null && allowance.Holds(page, stored.StoredBytes);
        if (mayKeepData && (!page.Changed || (page.Coded is not null && old.CanBeDrawnAgain)))
        {
            allowance.Spend(stored.StoredBytes);
            return page.Changed ? new PageChange(old, page.Geometry, PageLayer.AsStored(stored.Written, page.Geometry)) : null;
        }

        // The page keeps its annotations, whatever its picture can hold.
        PictureCoding coding = Encode(page.WithMetadata(page.Metadata with { NativeBlocks = [] }));
        return new PageChange(old, page.Geometry, pictures.Write(coding, tag: stored.Entries["StructParent"].Token as NumberToken));
    }

    private PictureCoding Encode(RasterImage page) => ImageWriter.Translating(ImageFormat.Pdf, () => allowance.Encode(page));
}
