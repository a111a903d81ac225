using System.Text;
using UglyToad.PdfPig.Tokens;

namespace ImageFilters.Codecs;

/// <summary>
/// Writes each picture as it comes, and the document around them at the end: the source's own, if the pages are those of one PDF,
/// and else a new one.
/// </summary>
internal sealed class PdfPageWriter : PageWriter
{
    /// <summary>What Windows takes a picture without a resolution for.</summary>
    private const double UnknownDpi = 96;

    /// <summary>In points, 200 inches. Many viewers show no larger page.</summary>
    private const double LongestSide = 14_400;

    private readonly Stream file;
    private readonly WriteRequest request;
    private readonly PdfOutput output;
    private readonly PictureWriter pictures;
    private readonly PageAllowance allowance;
    private readonly OutputReference pageTree, catalog;
    private readonly List<(int Number, OutputReference Reference)> pages = [];
    private SourcePages? current;
    private bool isPicked;
    private string version = "1.7";

    public PdfPageWriter(Stream file, WriteRequest request)
    {
        (this.file, this.request, output) = (file, request, new PdfOutput(file));
        (pictures, allowance) = (new PictureWriter(output, request), new PageAllowance(request));
        (pageTree, catalog) = (output.Reserve(), output.Reserve());
    }

    public override void Add(RasterImage page)
    {
        pages.Add((page.Page, page.Origin?.Document is PdfSource source ? AddFrom(source, page) : AddNew(page)));
        isPicked |= page.Origin?.IsPicked == true;
        allowance.Check(output.Length);
    }

    public override void AddWithoutPictures(SourceDocument document)
    {
        var source = (PdfSource)document;
        CopyCurrentPages();
        current = new SourcePages(source, output, pageTree, request);
        TakeOtherPages(current);
    }

    public override void Finish()
    {
        if (pages.Count == 0)
        {
            throw new InvalidOperationException("A PDF needs a page.");
        }

        if (current is { } only && IsWholeDocument(only))
        {
            ImageReader.Translating(ImageFormat.Pdf, () => FinishAsSource(only));
        }
        else
        {
            FinishAsNew();
        }

        allowance.Check(file.Position);
    }

    private OutputReference AddNew(RasterImage page)
    {
        const string Name = "Scan";
        PictureCoding coding = Encode(page);
        WrittenPicture picture = pictures.Write(coding);
        (double across, double down) = coding.Image.Metadata.Dpi is ( > 0, > 0) and { } dpi ? dpi : (UnknownDpi, UnknownDpi);
        (double width, double height) = (72 * page.Width / across, 72 * page.Height / down);
        double shrink = Math.Min(1, LongestSide / Math.Max(width, height));
        (width, height) = (width * shrink, height * shrink);
        string content = picture.Draw(Name, PdfMatrix.ToUnitSquare(page.Width, page.Height).Then(Affine.Scaling(width, height)));
        return output.Add(Tokens.Dictionary(
            ("Type", Tokens.Name("Page")),
            ("Parent", pageTree),
            ("MediaBox", Tokens.Numbers(0, 0, width, height)),
            ("Resources", Tokens.Dictionary(("XObject", Tokens.Dictionary((Name, picture.Reference))))),
            ("Contents", output.Add(Tokens.Dictionary(), Encoding.ASCII.GetBytes(content)))));
    }

    private OutputReference AddFrom(PdfSource source, RasterImage page)
    {
        if (current?.Source != source || current.Numbers.Contains(page.Page))
        {
            CopyCurrentPages();
            current = new SourcePages(source, output, pageTree, request);
        }

        PdfPicture old = source.PictureOn(page.Page) ?? throw new InvalidOperationException($"Page {page.Page} is no picture.");
        PdfImage stored = old.Drawing.Image;
        bool mayKeepData = request.Quality is null && allowance.Holds(page, stored.StoredBytes)
            && !(request.StripMetadata && page.Coded is JpegPicture);
        if (mayKeepData && (!page.Changed || (page.Coded is not null && old.CanBeDrawnAgain)))
        {
            allowance.Spend(stored.StoredBytes);
            var turned = WrittenPicture.AsStored(stored.Written, page.Geometry);
            return current.Take(page.Page, page.Changed ? Replacement.Of(old, turned, page.Geometry) : null);
        }

        // The page keeps its annotations, whatever its picture can hold.
        WrittenPicture picture = pictures.Write(Encode(page.WithMetadata(page.Metadata with { NativeBlocks = [] })));
        return current.Take(page.Page, Replacement.Of(old, picture, page.Geometry));
    }

    private PictureCoding Encode(RasterImage page) => ImageWriter.Translating(ImageFormat.Pdf, () => allowance.Encode(page));

    /// <summary>Combining all the pages of one PDF, in their order, gives that PDF too.</summary>
    private bool IsWholeDocument(SourcePages source)
    {
        bool hasAllPages = pages.Select(page => page.Number).SequenceEqual(source.Source.Pages.Select(page => page.Number));
        return source.Numbers.Count() == pages.Count && (hasAllPages || !(request.Combines || isPicked));
    }

    private void TakeOtherPages(SourcePages taken)
    {
        IEnumerable<int> others = taken.Source.Pages.Select(page => page.Number).Where(number => taken.Source.PictureOn(number) is null);
        foreach (int number in others.Except(taken.Numbers).ToList())
        {
            pages.Add((number, taken.Take(number, replacement: null)));
        }
    }

    private void FinishAsSource(SourcePages taken)
    {
        (PdfSource source, PdfObjects objects) = (taken.Source, taken.Source.Objects);
        TakeOtherPages(taken);
        var claims = new PdfClaims(source, request);
        bool changesMark = request.MarkInPlace || InPlaceMark.IsIn(source.ReadXmp());
        if (taken.IsAsItWas && !request.StripMetadata && (claims.IsSigned || !changesMark))
        {
            // Only the very same bytes keep a signature valid.
            file.SetLength(file.Position = 0);
            objects.CopyTo(file, request.Cancellation);
            return;
        }

        claims.WarnOfSignature();
        byte[]? xmp = claims.Revise(pictures.Kinds, taken.IsAsItWas, lacksPages: pages.Count < source.Pages.Count);
        PdfCopier copier = taken.Write(catalog);
        DictionaryToken root = copier.Translate(objects.Catalog.Dictionary.Changed(("Metadata", null), ("PageLabels", taken.PageLabels())));
        PdfValue information = objects.Trailer["Info"];
        IToken? copied = request.StripMetadata || information.Dictionary is null ? null : output.Add(copier.Translate(information.Dictionary));
        copier.Finish();
        bool needsNewerVersion = pictures.Kinds.Any(kind => kind.Bits == 16) && string.CompareOrdinal(objects.Version, "1.5") < 0;
        version = needsNewerVersion ? "1.5" : objects.Version;
        Close(root, xmp, copied, objects.Trailer["ID"][0].Token is (HexToken or StringToken) and var identity ? identity : null);
    }

    private void FinishAsNew()
    {
        CopyCurrentPages();
        IToken? information = request.StripMetadata ? null : output.Add(Tokens.Dictionary(("Producer", new StringToken("ImageFilters"))));
        Close(Tokens.Dictionary(), PdfClaims.MarkAlone(request), information, identity: null);
    }

    /// <summary>Into a new document, which lacks all that belongs to their own as a whole.</summary>
    private void CopyCurrentPages()
    {
        if (current is not { Source: var source } taken)
        {
            return;
        }

        current = null;
        version = string.CompareOrdinal(source.Objects.Version, version) > 0 ? source.Objects.Version : version;
        ImageReader.Translating(ImageFormat.Pdf, () =>
        {
            taken.Write(catalog: null).Finish();
            var claims = new PdfClaims(source, request);
            claims.WarnOfSignature();
            claims.GiveUpArchivalClaim("its pages go into a new document");
            NoteWhatStaysBehind(source);
        });
    }

    private void NoteWhatStaysBehind(PdfSource source)
    {
        PdfValue root = source.Objects.Catalog;
        (string Name, PdfValue Value)[] parts =
        [
            ("a source's bookmarks", root["Outlines"]["First"]),
            ("a source's attachments", root["Names"]["EmbeddedFiles"]),
            ("a source's form", root["AcroForm"]["Fields"][0]),
        ];
        string[] lost = [.. parts.Where(part => !part.Value.IsNull).Select(part => part.Name)];
        request.Dropped.AddRange(lost);
        request.LostContent.AddRange(source.PictureCount < source.Pages.Count ? [.. lost, "the pages that are no pictures"] : lost);
    }

    private void Close(DictionaryToken root, byte[]? xmp, IToken? information, IToken? identity)
    {
        ArrayToken kids = Tokens.Array(pages.OrderBy(page => request.Combines ? 0 : page.Number).Select(page => page.Reference));
        output.Put(pageTree, Tokens.Dictionary(("Type", Tokens.Name("Pages")), ("Kids", kids), ("Count", Tokens.Number(pages.Count))));
        IToken? metadata = xmp is null ? null : output.Add(PdfClaims.XmpEntries, xmp);
        output.Put(catalog, root.Changed(("Type", Tokens.Name("Catalog")), ("Pages", pageTree), ("Metadata", metadata)));
        output.Finish(catalog, information, version, identity);
    }
}
