using System.Numerics;
using SkiaSharp;

namespace ImageFilters.Ocr;

/// <summary>Finds a page's lines and which way up they are, and reads them, a line to a core.</summary>
internal sealed class PageReader(ModelFiles files) : IDisposable
{
    /// <summary>Which way is up is tried on the start of a few long lines, each of this many times its height.</summary>
    private const int SampleLines = 4, SampleLength = 6;

    /// <summary>Text that is upside down is not read as surely as this.</summary>
    private const float SureConfidence = 0.95f;

    /// <summary>Where both ways are read about as surely, as digits may be, the page is taken to be upright.</summary>
    private const float LeastGain = 0.05f;

    /// <summary>
    /// A gap of this many usual steps between characters ends a word. The network overlooks the wide spaces of justified lines.
    /// </summary>
    private const float WordGap = 2.75f;

    /// <summary>That gap is also at least this many line heights, which a ligature is not.</summary>
    private const float LeastWordGap = 1.2f;

    private readonly LineReader reader = new(files);
    private readonly LineFinder finder = new(files);

    public ModelFiles Files => files;

    public Line[] Read(SKImage page, float dpi, CancellationToken cancellation)
    {
        List<Matrix3x2> boxes = finder.Find(page, dpi, cancellation);
        if (IsUpsideDown(page, boxes, cancellation))
        {
            boxes = boxes.ConvertAll(box => box.Turned.Turned);
        }

        var lines = new (Matrix3x2 Box, Reading Reading)[boxes.Count];
        var parallel = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Sessions.Cores };
        Parallel.For(0, lines.Length, parallel, index =>
        {
            Matrix3x2 box = boxes[index];
            if (box.IsSideways)
            {
                box = IsUpsideDown(page, [box.Turned], cancellation) ? box.Turned.Turned.Turned : box.Turned;
            }

            lines[index] = (box, reader.Read(page, box, cancellation));
        });

        bool isPolish = PolishLetters.IsPolish(lines.SelectMany(line => line.Reading.Characters));
        return Array.ConvertAll(lines, Line (line) =>
        {
            List<Character> characters = isPolish ? line.Reading.Characters.ConvertAll(PolishLetters.Correct) : line.Reading.Characters;
            return (line.Box, line.Reading.Confidence, [.. WordsOf(characters, line.Box.Height / line.Box.Length)]);
        });
    }

    public void Dispose()
    {
        finder.Dispose();
        reader.Dispose();
    }

    /// <summary>A word reaches half a step beyond the middles of its first and last characters.</summary>
    private static IEnumerable<Word> WordsOf(List<Character> characters, float heightShare)
    {
        float[] steps = [.. characters.Zip(characters.Skip(1), (left, right) => right.Position - left.Position).Order()];
        float step = steps.Length > 0 ? steps[steps.Length / 2] : heightShare / 2;
        float gap = Math.Max(WordGap * step, LeastWordGap * heightShare);
        List<Character> word = [];
        foreach (Character character in characters.Append(new Character(" ", 1, 1)))
        {
            if (word.Count > 0 && (character.IsSpace || character.Position - word[^1].Position > gap))
            {
                (float start, float end) = (Math.Max(0, word[0].Position - step / 2), Math.Min(1, word[^1].Position + step / 2));
                yield return (string.Concat(word.Select(letter => letter.Text)), start, end, word.Average(letter => letter.Confidence));
                word.Clear();
            }

            if (!character.IsSpace)
            {
                word.Add(character);
            }
        }
    }

    private bool IsUpsideDown(SKImage page, List<Matrix3x2> boxes, CancellationToken cancellation)
    {
        Matrix3x2[] sample = [.. boxes.OrderByDescending(box => box.Length / box.Height).Take(SampleLines)
            .Select(box => box.Part(0, 0, Math.Min(1, SampleLength * box.Height / box.Length), 1))];
        float asFound = Confidence(sample);
        return asFound < SureConfidence && Confidence(sample.Select(box => box.Turned.Turned)) > asFound + LeastGain;

        float Confidence(IEnumerable<Matrix3x2> lines) =>
            lines.Select(box => reader.Read(page, box, cancellation).Confidence).DefaultIfEmpty().Average();
    }
}
