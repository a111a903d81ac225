using System.Numerics;
using Microsoft.ML.OnnxRuntime;
using RapidOcrNet;
using SkiaSharp;

namespace ImageFilters.Ocr;

/// <summary>Finds the lines of text with PaddleOCR's detector (DBNet), on a reduced copy of the page.</summary>
internal sealed class LineFinder : IDisposable
{
    /// <summary>The size of the reduced copy: enough for 9 points on A4, and for the 48 characters across a long receipt.</summary>
    private const float LongSide = 1024, LeastShortSide = 384;

    /// <summary>A large sheet is not reduced below this, at which 8 points are still found.</summary>
    private const float LeastDpi = 75;

    /// <summary>
    /// Of the reduced copy. Beyond the most, it is cut into bands, since the network takes about 250 MB for each million.
    /// </summary>
    private const float UsualPixels = 750_000, MostPixels = 900_000;

    /// <summary>Lines that are lower than this in the reduced copy run together, or are missed.</summary>
    private const float LeastLineHeight = 17;

    /// <summary>The height that small print is given when it is looked at again.</summary>
    private const float GoodLineHeight = 22;

    /// <summary>The library asks for 0.5, which thin lines miss. What is no text is dropped later, when it cannot be read.</summary>
    private const float LeastScore = 0.4f;

    /// <summary>How far a band reaches into its neighbours, so that each line lies whole in the band that holds its centre.</summary>
    private const float BandOverlap = 3 * GoodLineHeight;

    /// <summary>The sides of the network's input are multiples of this.</summary>
    private const int Stride = 32;

    /// <summary>Added on each side, since the network misses text that touches the edge.</summary>
    private const int Margin = 16;

    private readonly TextDetector detector = new();

    public LineFinder(ModelFiles files)
    {
        using SessionOptions options = Sessions.Options(Sessions.Cores);
        detector.InitModel(files.Detector, options);
    }

    /// <summary>The boxes run the way that most lines do, but they may all be upside down.</summary>
    public List<Matrix3x2> Find(SKImage page, float dpi, CancellationToken cancellation)
    {
        var whole = Matrix3x2.CreateScale(page.Width, page.Height);
        float usual = Math.Max(LongSide / Math.Max(page.Width, page.Height), LeastShortSide / Math.Min(page.Width, page.Height));
        float scale = Math.Min(1, Math.Max(LeastDpi / dpi, Math.Min(usual, MathF.Sqrt(UsualPixels / page.Width / page.Height))));
        List<Matrix3x2> boxes = FindInBands(page, whole, scale, cancellation);
        if (boxes.Sum(box => box.Height - box.Length) > 0 && boxes.Exists(box => box.IsSideways))
        {
            // Bands that lie across the lines have cut them.
            bool wasCut = BandCount(whole, scale) > 1;
            whole = whole.Turned;
            boxes = wasCut ? FindInBands(page, whole, scale, cancellation) : boxes.ConvertAll(box => box.Turned);
        }

        float smallPrint = boxes.Select(box => box.Height).Order().ElementAtOrDefault(boxes.Count / 4);
        return boxes.Count > 0 && scale < 1 && smallPrint * scale < LeastLineHeight
            ? FindInBands(page, whole, Math.Min(1, GoodLineHeight / smallPrint), cancellation)
            : boxes;
    }

    public void Dispose() => detector.Dispose();

    private static int BandCount(Matrix3x2 whole, float scale) =>
        (int)MathF.Ceiling(whole.Height * scale / Math.Max(MostPixels / (whole.Length * scale), 2 * BandOverlap));

    private List<Matrix3x2> FindInBands(SKImage page, Matrix3x2 whole, float scale, CancellationToken cancellation)
    {
        (int bands, float overlap) = (BandCount(whole, scale), BandOverlap / (whole.Height * scale));
        Matrix3x2.Invert(whole, out Matrix3x2 toShares);
        return [.. Enumerable.Range(0, bands).SelectMany(band =>
        {
            (float top, float bottom) = (Math.Max(0, (float)band / bands - overlap), Math.Min(1, (band + 1f) / bands + overlap));
            return FindIn(page, whole.Part(0, top, 1, bottom), scale, cancellation)
                .Where(box => Math.Clamp((int)(Vector2.Transform(box.Centre, toShares).Y * bands), 0, bands - 1) == band);
        })];
    }

    private List<Matrix3x2> FindIn(SKImage page, Matrix3x2 area, float scale, CancellationToken cancellation)
    {
        (int width, int height) = (Padded(area.Length), Padded(area.Height));
        var size = new Vector2(width, height) / scale;
        Vector2 margin = (size / new Vector2(area.Length, area.Height) - Vector2.One) / 2;
        area = area.Part(-margin.X, -margin.Y, 1 + margin.X, 1 + margin.Y);
        using SKBitmap reduced = Boxes.Cut(page, area, width, height);

        RapidOcrOptions usual = RapidOcrOptions.Default;
        var sizes = new ScaleParam((int)size.X, (int)size.Y, width, height);
        IReadOnlyList<TextBox> found =
            detector.GetTextBoxes(reduced, sizes, LeastScore, usual.BoxThresh, usual.UnClipRatio, cancellation)
            ?? throw new InvalidDataException("the model that finds lines has failed");
        Matrix3x2 toPage = Matrix3x2.CreateScale(1f / sizes.SrcWidth, 1f / sizes.SrcHeight) * area;
        return [.. found.Select(line => BoxOf(line.BoxPoints) * toPage).Where(box => box.GetDeterminant() > 1)];

        int Padded(float side) => (int)MathF.Ceiling((side * scale + 2 * Margin) / Stride) * Stride;
    }

    /// <summary>From four corners, clockwise from the top left.</summary>
    private static Matrix3x2 BoxOf(SKPointI[] corners)
    {
        Vector2[] points = Array.ConvertAll(corners, corner => new Vector2(corner.X, corner.Y));
        return Matrix3x2.Create(points[1] - points[0], points[3] - points[0], points[0]);
    }
}
