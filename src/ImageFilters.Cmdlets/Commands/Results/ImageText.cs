using System.Collections.ObjectModel;
using System.Numerics;

namespace ImageFilters;

/// <summary>The text that was read in one picture or page.</summary>
public sealed class ImageText : ImageMeasurement
{
    internal ImageText(RasterImage image, PageText page)
        : base(image)
    {
        ImageWord[][] rows = [.. page.Rows.Select((row, index) => row.SelectMany(line => WordsOf(line, index + 1, image)).ToArray())];
        Text = string.Join('\n', rows.Select(row => new WordList(row)));
        Words = new WordList([.. rows.SelectMany(row => row)]);
        Confidence = Words.Count > 0 ? Math.Round(Words.Average(word => word.Confidence), 3) : null;
    }

    public string Text { get; }

    /// <summary>The mean over the words. Null for a page without any.</summary>
    public double? Confidence { get; }

    public IReadOnlyList<ImageWord> Words { get; }

    private static IEnumerable<ImageWord> WordsOf(TextLine line, int number, RasterImage image) =>
        RightToLeft.AsRead(line.Words).Select(word =>
    {
        Vector2[] corners = [line.At(word.Start, 0), line.At(word.End, 0), line.At(word.End, 1), line.At(word.Start, 1)];
        (int left, int width) = Extent(corners.Select(corner => corner.X), image.Width);
        (int top, int height) = Extent(corners.Select(corner => corner.Y), image.Height);
        return new ImageWord(word.Text, number, left, top, width, height, Math.Round(word.Confidence, 3));
    });

    private static (int Start, int Length) Extent(IEnumerable<float> places, int side)
    {
        int start = Math.Clamp((int)places.Min(), 0, side - 1);
        return (start, Math.Clamp((int)MathF.Ceiling(places.Max()), start + 1, side) - start);
    }

    /// <summary>A list that reads as its words in a CSV cell.</summary>
    private sealed class WordList(ImageWord[] words) : ReadOnlyCollection<ImageWord>(words)
    {
        public override string ToString() => string.Join(' ', this);
    }
}

/// <summary>A word, with the number of its line in the page's text, from 1, and its box in pixels from the top left corner.</summary>
public sealed record ImageWord(string Text, int Line, int X, int Y, int Width, int Height, double Confidence)
{
    public override string ToString() => Text;
}
