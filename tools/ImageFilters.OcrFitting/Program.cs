// Fits the correction for Polish letters by softmax regression, on lines of dictionary words that it draws and spoils.
// Arguments: the folder of the models, a list of Polish words, the file to write, and the fonts.
using System.Globalization;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using ImageFilters.Ocr;
using MathNet.Numerics.LinearAlgebra;
using SkiaSharp;

const int Lines = 1200, WordsInLine = 6, Epochs = 20;
const float FirstRate = 0.02f, Decay = 1e-4f, Ridge = 1e-5f;

var random = new Random(1);
string[] words = [.. File.ReadLines(args[1]).Where(word => word.Length < 9)];
string[] marked = Array.FindAll(words, word => word.AsSpan().ContainsAny("źńćśż"));
SKTypeface[] fonts = [.. args[3..].Select(path => SKTypeface.FromFile(path))];
using var reader = new LineReader(ModelFiles.In(args[0]) with { IsBuiltIn = true });

// Every tenth line is held out. A line whose letters the model does not count right cannot be labelled.
List<(Character Read, string Truth)> training = [], heldOut = [];
for (int line = 0; line < Lines; line++)
{
    string text = Text();
    using SKImage picture = Draw(text);
    Character[] read =
        [.. reader.Read(picture, Matrix3x2.CreateScale(picture.Width, picture.Height), default).Characters.Where(c => !c.IsSpace)];
    string[] truth = [.. text.Replace(" ", "").Select(letter => $"{letter}")];
    (line % 10 == 0 ? heldOut : training).AddRange(read.Length == truth.Length ? read.Zip(truth) : []);
}

int inputs = training[0].Read.Evidence!.Features.Length, letters = PolishLetters.Letters.Length;

// The marks show in directions in which the features vary little, so the descent works on whitened features.
Matrix<float> features = CreateMatrix.DenseOfColumnArrays(training.Select(pair => pair.Read.Evidence!.Features));
Matrix<float> moments = features.TransposeAndMultiply(features) / training.Count;
Matrix<float> whiten = (moments + Ridge * moments.Trace() * CreateMatrix.DenseIdentity<float>(inputs)).Cholesky().Factor.Inverse();
(PolishLetters.Evidence, string)[] samples =
    [.. (whiten * features).ToColumnArrays().Zip(training, (white, pair) => (pair.Read.Evidence! with { Features = white }, pair.Truth))];
float[] weights = new float[letters * inputs];
for (int epoch = 0; epoch < Epochs; epoch++)
{
    float rate = FirstRate * (Epochs - epoch) / Epochs;
    random.Shuffle(samples);
    foreach ((PolishLetters.Evidence evidence, string truth) in samples)
    {
        float[] chances = evidence.Scores(weights);
        TensorPrimitives.Subtract(chances, chances.Max(), chances);
        TensorPrimitives.SoftMax(chances, chances);
        for (int letter = 0; letter < letters; letter++)
        {
            Span<float> row = weights.AsSpan(letter * inputs, inputs);
            float error = chances[letter] - (PolishLetters.Letters[letter] == truth[0] ? 1 : 0);
            TensorPrimitives.Multiply(row, 1 - rate * Decay, row);
            TensorPrimitives.MultiplyAdd(evidence.Features, -rate * error, row, row);
        }
    }
}

weights = (CreateMatrix.DenseOfRowArrays(weights.Chunk(inputs)) * whiten).ToRowMajorArray();
File.WriteAllBytes(args[2], MemoryMarshal.AsBytes(weights.AsSpan()));
int before = heldOut.Count(pair => pair.Read.Text != pair.Truth);
int after = heldOut.Count(pair => pair.Read.Evidence!.Best(weights) != pair.Truth);
Console.WriteLine($"Of {heldOut.Count} held-out letters, {before} were wrong, and {after} are.");

string Text() => string.Join(' ', Enumerable.Range(0, WordsInLine).Select(_ => Word()));

// The rarer letters and the capitals come more often than in a text.
string Word()
{
    string[] choices = random.Next(4) == 0 ? marked : words;
    string word = choices[random.Next(choices.Length)];
    return random.Next(10) switch
    {
        0 or 1 => word.ToUpperInvariant(),
        2 or 3 => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(word),
        4 => word + ".,"[random.Next(2)],
        _ => word,
    };
}

// Of 7 points at 200 DPI to 11 at 300, between two other lines, with the margins that the detector leaves; blurred, and through JPEG.
SKImage Draw(string text)
{
    using var font = new SKFont(fonts[random.Next(fonts.Length)], Between(20, 46)) { Subpixel = true, Embolden = random.Next(8) == 0 };
    float size = font.Size, height = size * Between(1.25f, 1.75f), baseline = height / 2 + size * Between(0.15f, 0.35f);
    using var bitmap = new SKBitmap((int)(font.MeasureText(text) + size), (int)height);
    using var canvas = new SKCanvas(bitmap);
    using SKImageFilter blur = SKImageFilter.CreateBlur(size * Between(0, 0.03f), size * Between(0, 0.03f));
    using var ink = new SKPaint { Color = Grey(0, 80), ImageFilter = blur };
    canvas.Clear(Grey(200, 255));
    canvas.DrawText(text, size / 2, baseline, font, ink);
    foreach (int side in (int[])[-1, 1])
    {
        canvas.DrawText(Text(), size / 2, baseline + side * size * Between(1.15f, 1.6f), font, ink);
    }

    using SKData jpeg = bitmap.Encode(SKEncodedImageFormat.Jpeg, random.Next(40, 100));
    return SKImage.FromEncodedData(jpeg);
}

float Between(float least, float most) => least + (most - least) * random.NextSingle();

SKColor Grey(float least, float most) => SKColor.FromHsl(0, 0, Between(least, most) / 2.55f);
