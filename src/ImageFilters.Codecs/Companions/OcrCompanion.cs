using System.Numerics;
using Line = (System.Numerics.Matrix3x2 Box, float Confidence, (string Text, float Start, float End, float Confidence)[] Words);

namespace ImageFilters.Codecs;

/// <summary>Reads the text in pictures, through the companion module that has the recogniser.</summary>
internal sealed class OcrCompanion
{
    /// <summary>Worn print is read more surely than this, and a script that the model lacks less surely.</summary>
    private const float SureLine = 0.8f;

    /// <summary>A line below this is a smudge, a logo or a rule.</summary>
    private const float LeastLine = 0.5f;

    /// <summary>With over this share of its print unsure, a page gets a warning, and keeps only its sure lines.</summary>
    private const float MostUnsure = 0.25f;

    /// <summary>With over this share, the lines that seem sure are look-alikes from another script, as MOCKBA is.</summary>
    private const float MostUnsureForAnyText = 0.5f;

    /// <summary>Less unsure print than this, in line heights, is no more than a few specks or a signature.</summary>
    private const float LeastUnsurePrint = 12;

    /// <summary>A lower resolution is a placeholder, as 72 and 96 are, and the usual one of a scan is assumed.</summary>
    private const float LeastScanDpi = 140, UsualDpi = 300;

    private static readonly Companion<ReadLines> Module =
        new("ImageFilters.Ocr", "Recognition", ["onnxruntime", "libSkiaSharp"], recognition => recognition.Bind<ReadLines>("Read"));

    private readonly ReadLines read;
    private readonly string? modelFolder;

    /// <summary>Loads the companion and tries the models, so that what is wrong with either shows before any work.</summary>
    /// <exception cref="ImageException">The companion cannot be had.</exception>
    /// <exception cref="InvalidDataException">The models cannot be used.</exception>
    public OcrCompanion(string purpose, string? modelFolder, CancellationToken cancellation)
    {
        (read, this.modelFolder) = (Module.Require(purpose), modelFolder);
        Companion.Await(() => read(1, 1, [byte.MaxValue], UsualDpi, modelFolder, cancellation), cancellation);
    }

    private delegate Line[] ReadLines(int width, int height, byte[] greys, float dpi, string? modelFolder, CancellationToken cancellation);

    /// <exception cref="InvalidDataException">The recogniser has failed on this picture.</exception>
    public PageText Read(RasterImage image, CancellationToken cancellation)
    {
        RasterImage page = Prepared(image, cancellation);
        float dpi = image.Metadata.Dpi?.X is >= LeastScanDpi and var stated ? (float)stated : UsualDpi;
        Line[] found = Companion.Await(() => read(page.Width, page.Height, page.Samples, dpi, modelFolder, cancellation), cancellation);

        float unsure = found.Where(line => line.Confidence < SureLine).Sum(Length);
        float share = unsure < LeastUnsurePrint ? 0 : unsure / found.Sum(Length);
        const string Cause = "It may be handwriting, or in a script that the model lacks; -OcrModel takes models for other scripts.";
        if (share > MostUnsureForAnyText)
        {
            return new PageText([], $"Page {image.Page} gets no text, since most of it cannot be read. {Cause}");
        }

        var toImage = Matrix3x2.CreateScale((float)image.Width / page.Width, (float)image.Height / page.Height);
        TextLine[] lines = [.. found.Where(line => line.Confidence >= (share > MostUnsure ? SureLine : LeastLine) && line.Words.Length > 0)
            .Select(line => new TextLine(line.Box * toImage, WordsOf(line)))];
        string? warning = share > MostUnsure ? $"Part of page {image.Page} cannot be read, and is left out of its text. {Cause}" : null;
        return new PageText(ReadingOrder.Rows(lines, RightToLeft.Prevails(lines.SelectMany(line => line.Words))), warning);

        static LineWord[] WordsOf(Line line) =>
            [.. line.Words.Select(word => new LineWord(word.Text, word.Start, word.End, word.Confidence))];

        static float Length(Line line) => line.Box.X.Length() / line.Box.Y.Length();
    }

    /// <summary>In 8-bit greys, on white where it was transparent, and with square pixels, which a fax lacks.</summary>
    private static RasterImage Prepared(RasterImage image, CancellationToken cancellation)
    {
        RasterImage grey = GreyKernel.Apply(image, new ParallelOptions { CancellationToken = cancellation });
        grey = SampleConverter.Convert(grey, grey.Layout with { Channels = 1, BitDepth = 8 }, [byte.MaxValue], cancellation);

        // A fax's pixels are half as wide as they are high, or twice. Beyond that, the file's DPI is not believed.
        double stretch = image.Metadata.Dpi is var (across, down) ? across / down : 1;
        return stretch is (> 0.4 and < 0.8) or (> 1.25 and < 2.5)
            ? StandardResizer.Resize(grey, grey.Layout with { Height = (int)Math.Ceiling(grey.Height * stretch) }, "Bicubic")
            : grey;
    }
}
