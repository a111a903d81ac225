using System.Numerics;
using System.Runtime.InteropServices;

namespace ImageFilters;

/// <summary>
/// A small perceptron from a picture's features to what is wrong with it, and to the curves that mend that. It chooses black and white points
/// only beyond the picture's own levels, so whatever it says, no curve clips them. tools/training/tone_model.py has its file and its outputs.
/// </summary>
internal static class ToneModel
{
    private const float MostLift = 0.04f;

    private static readonly List<(float[] Weights, float[] Biases)> Layers = ReadLayers();

    public static ToneFinding Assess(ToneFeatures features)
    {
        float[] outputs = Run(features.ToArray());
        Vector3 odds = Vector3.Exp(new Vector3(outputs) - new Vector3(outputs[..3].Max()));
        Vector3 chances = odds / Vector3.Sum(odds);
        return chances.Y > chances.Z ? Dark(chances.Y, features, outputs) : Faded(chances.Z, features, outputs);
    }

    [MethodImpl(HotLoop)]
    public static float[] Run(float[] values)
    {
        foreach ((int index, (float[] weights, float[] biases)) in Layers.Index())
        {
            float[] inputs = index == 0 ? values : Array.ConvertAll(values, value => value * Sigmoid(value));
            values = [.. biases];
            for (int output = 0, at = 0; output < values.Length; output++)
            {
                foreach (float input in inputs)
                {
                    values[output] += weights[at++] * input;
                }
            }
        }

        return values;
    }

    public static DarkFinding Dark(float certainty, ToneFeatures features, float[] allOutputs)
    {
        float[] outputs = allOutputs[3..11];
        var toes = new Toe[3];
        double high = 0;
        for (int channel = 0; channel < 3; channel++)
        {
            var toe = new Toe(features.Low[channel] * Sigmoid(outputs[channel]), MostLift * Sigmoid(outputs[3 + channel] - 1));
            toes[channel] = toe;
            high = Math.Max(high, features.High[channel] - toe.Black + toe.Lift);
        }

        double white = high + 0.25 * Softplus(outputs[6]) * (high + ToneFeatures.LeastSpan);
        return new DarkFinding(certainty, toes, new ToneCurve(0, Math.Min(1, white), outputs[7]));
    }

    public static FadedFinding Faded(float certainty, ToneFeatures features, float[] allOutputs)
    {
        float[] outputs = allOutputs[11..];
        var curves = new ToneCurve[3];
        for (int channel = 0; channel < 3; channel++)
        {
            (double low, double high) = (features.Low[channel], features.High[channel]);
            double margin = 0.1 * (high - low + ToneFeatures.LeastSpan);
            (double black, double white) = (low - margin * Softplus(outputs[channel]), high + margin * Softplus(outputs[3 + channel]));
            curves[channel] = new ToneCurve(Math.Max(0, black), Math.Min(1, white), 0.25 * outputs[6 + channel]);
        }

        return new FadedFinding(certainty, curves);
    }

    private static float Sigmoid(float value) => 1 / (1 + MathF.Exp(-value));

    private static double Softplus(double value) => double.LogP1(Math.Exp(value));

    private static List<(float[] Weights, float[] Biases)> ReadLayers()
    {
        using var file = new BinaryReader(Network.OpenEmbedded("tone"));
        List<(float[], float[])> layers = [];
        while (file.BaseStream.Position < file.BaseStream.Length)
        {
            (int inputs, int outputs) = (file.ReadInt32(), file.ReadInt32());
            layers.Add((Floats(inputs * outputs), Floats(outputs)));
        }

        return layers;

        float[] Floats(int count) => MemoryMarshal.Cast<byte, float>(file.ReadBytes(sizeof(float) * count).AsSpan()).ToArray();
    }
}
