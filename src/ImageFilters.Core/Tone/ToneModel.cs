using static ImageFilters.Activations;

namespace ImageFilters;

/// <summary>
/// A small perceptron from a picture's features to what is wrong with it, and to the curves that mend that. It chooses black and white
/// points only beyond the picture's own levels, so whatever it says, no curve clips them. tools/training/tone_model.py has the same layers.
/// </summary>
internal static class ToneModel
{
    private const int Outputs = 20;
    private const float MostLift = 0.04f;

    private static readonly DenseLayer[] Layers = [.. WeightsFile.Embedded("tone").Select(layer => new DenseLayer(layer))];

    public static ToneFinding Assess(ToneFeatures features)
    {
        float[] outputs = Run(features.ToArray());
        double[] chances = Softmax(outputs[..3]);
        return chances[1] > chances[2] ? Dark(chances[1], features, outputs) : Faded(chances[2], features, outputs);
    }

    public static float[] Run(float[] features) =>
        Layers.Skip(1).Aggregate(Layers[0].Apply(features), (values, layer) => layer.Apply(Array.ConvertAll(values, Silu)))[..Outputs];

    public static DarkFinding Dark(double certainty, ToneFeatures features, float[] allOutputs)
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

    public static FadedFinding Faded(double certainty, ToneFeatures features, float[] allOutputs)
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
}
