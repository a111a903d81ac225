using System.Drawing;

namespace ImageFilters.Codecs;

/// <summary>Stands for the data of a PDF's picture, which can be drawn again as it is for as long as no sample changes.</summary>
internal sealed class CodedPdfPicture : CodedPicture;

/// <summary>
/// The picture that a page shows. A quarter turn is left to its orientation. What the page cuts off, and any tilt that it is drawn at,
/// are applied in decoding, and the result counts as the stored picture.
/// </summary>
internal sealed class PdfPicture
{
    /// <summary>From the image's pixels to the stored picture's; null where they are the same.</summary>
    private readonly Affine? framing;

    private readonly bool isTilted, isCut;

    public PdfPicture(PdfPage page, Drawing drawing)
    {
        (Page, Drawing, Width, Height) = (page, drawing, drawing.Image.Width, drawing.Image.Height);
        PageReader.CheckSize(Width, Height);
        Affine drawn = PdfMatrix.ToUnitSquare(Width, Height).Then(drawing.State.Map);
        PageBox whole = PageBox.Unit.Mapped(drawing.State.Map), shown = whole.Within(drawing.State.Clip);
        (ToPage, isTilted, isCut) = (drawn, IsTilted(drawn), !shown.Covers(whole));
        if (isTilted)
        {
            (double across, double down) = Turn(drawn).SwapsSides() ? (PixelSize.Y, PixelSize.X) : PixelSize;
            (Width, Height) = (Whole(shown.Width / across), Whole(shown.Height / down));
            ToPage = new Affine(across, 0, shown.Left, 0, -down, shown.Top);
        }
        else if (isCut)
        {
            PageBox part = shown.Mapped(drawn.Inverse);
            (double left, double top) =
                (Math.Clamp(Math.Round(part.Left), 0, Width - 1), Math.Clamp(Math.Round(part.Bottom), 0, Height - 1));
            (Width, Height) = (Whole(Math.Min(part.Right, Width) - left), Whole(Math.Min(part.Top, Height) - top));
            ToPage = Affine.Shift(left, top).Then(drawn);
        }

        framing = isTilted || isCut ? drawn.Then(ToPage.Inverse) : null;
    }

    public PdfPage Page { get; }

    public Drawing Drawing { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>From the stored picture's pixels to the page's space.</summary>
    public Affine ToPage { get; }

    /// <summary>Where it lies on the page.</summary>
    public PageBox Box => new PageBox(0, 0, Width, Height).Mapped(ToPage);

    /// <summary>It is all of its image, and the page hides none of that.</summary>
    public bool IsWhole => !isCut;

    /// <summary>Its data, drawn by any page, gives the stored picture.</summary>
    public bool CanBeDrawnAgain => framing is null && Drawing.Image is { IsOpaque: true, Written: PdfReference };

    private (double X, double Y) PixelSize => (double.Hypot(ToPage.XX, ToPage.YX), double.Hypot(ToPage.XY, ToPage.YY));

    public ImageMetadata ReadMetadata()
    {
        return Drawing.Image.ReadMetadata() with
        {
            Orientation = (int)Turn(ToPage.Then(Page.ToScreen)),
            Dpi = (Dpi(PixelSize.X), Dpi(PixelSize.Y)),
            NativeBlocks = Page.HasNotes ? [new NativeBlock("the page's annotations and form fields", [])] : [],
            Losses = isCut && !isTilted
                ? [new Loss("the part of a picture that its page cuts off", IsContent: true) { IsExpected = true }]
                : [],
        };
    }

    public EncodedPage Describe()
    {
        PdfImage image = Drawing.Image;
        return new EncodedPage(Width, Height, Decode) { DecodedPixels = (double)image.Width * image.Height };
    }

    private static QuarterTurn Turn(Affine map) => QuarterTurns.Nearest(map);

    private static int Whole(double pixels) => Math.Max(1, int.CreateSaturating(Math.Round(pixels)));

    /// <summary>A corner lies more than half a pixel from where an upright picture would have it.</summary>
    private bool IsTilted(Affine map)
    {
        (double across, double down) = Turn(map).SwapsSides() ? (map.XX / map.XY, map.YY / map.YX) : (map.YX / map.YY, map.XY / map.XX);
        return !(Math.Abs(across) * Width <= 0.5 && Math.Abs(down) * Height <= 0.5);
    }

    /// <summary>A page's size is rounded, so 300 DPI come back as 299.98.</summary>
    private double Dpi(double pixelSize)
    {
        double dpi = Page.UnitsAnInch / pixelSize;
        return dpi >= 1 && Math.Abs(dpi - Math.Round(dpi)) < 0.05 ? Math.Round(dpi) : dpi;
    }

    private RasterImage Decode(CancellationToken cancellation)
    {
        RasterImage image = Drawing.Image.Decode(ReadMetadata(), cancellation);
        if (framing is not { } map)
        {
            CodedPicture? coded = image.Coded ?? (CanBeDrawnAgain ? new CodedPdfPicture() : null);
            return new RasterImage(image.Layout, image.Samples, image.Metadata) { Coded = coded };
        }

        var parallel = new ParallelOptions { CancellationToken = cancellation };
        RasterImage framed = isTilted
            ? WarpKernel.Apply(image, map, new Size(Width, Height), Color.White, image.IsBlackAndWhite(), parallel)
            : image.Cut((int)Math.Round(-map.X0), (int)Math.Round(-map.Y0), Width, Height);
        return new RasterImage(framed.Layout, framed.Samples, image.Metadata);
    }
}
