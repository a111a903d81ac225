using System.Numerics;

namespace ImageFilters;

/// <summary>What is most likely wrong with a picture's tones, and how likely that is, from 0 to 1.</summary>
internal abstract record ToneFinding(double Certainty)
{
    public abstract string Name { get; }

    /// <summary>Whether it is certain enough to be corrected unasked.</summary>
    public abstract bool IsSure { get; }

    /// <summary>The points between which all channels lie, on 0..1.</summary>
    public abstract (double Black, double White) Points { get; }

    /// <summary>False where there is nothing to bring out.</summary>
    public abstract bool HasContrast(ToneFeatures features);

    /// <summary>False where the picture, or what this correction would make of it, speaks against the model.</summary>
    public virtual bool IsPlausible(ToneSample sample, ToneFeatures features, ToneTables correction) => true;

    /// <summary>True for a picture in one colour, which the correction would take for a fault.</summary>
    public abstract bool MustKeepColour(ToneFeatures features);

    public abstract ToneCorrection Correction();

    /// <summary>One curve for all channels.</summary>
    public abstract ToneCorrection CorrectionKeepingColour(ToneSample sample);
}

/// <summary>Too little exposure.</summary>
internal sealed record DarkFinding(double Certainty, Toe[] Toes, ToneCurve Exposure) : ToneFinding(Certainty)
{
    /// <summary>The colour of the last few levels is mostly noise and rounding, and would come up green.</summary>
    private const double ColourFloor = 8 / 255.0;

    public override string Name => "Dark";

    /// <summary>
    /// Too little exposure is nearly always plain, and a picture that is dark on purpose suffers much from being brightened.
    /// </summary>
    public override bool IsSure => Certainty > 0.9;

    public override (double Black, double White) Points => (Toes.Min(toe => toe.Black), Exposure.White);

    /// <summary>With less contrast there is only noise to bring out.</summary>
    public override bool HasContrast(ToneFeatures features) => features.Contrast >= 6 / 255.0;

    /// <summary>The toes differ too little to change a sepia, but they would tint a grey.</summary>
    public override bool MustKeepColour(ToneFeatures features) => features.ColourSpread < 0.001;

    public override ToneCorrection Correction() =>
        new([.. Toes.Select(toe => (Func<double, double>)toe.At)], Exposure.At) { ColourFloor = ColourFloor };

    public override ToneCorrection CorrectionKeepingColour(ToneSample sample)
    {
        var toe = new Toe(Points.Black, Toes.Average(one => one.Lift));
        return new ToneCorrection(null, level => Exposure.At(toe.At(level)));
    }
}

/// <summary>Too little contrast, faded dyes or a cast.</summary>
internal sealed record FadedFinding(double Certainty, ToneCurve[] Channels) : ToneFinding(Certainty)
{
    /// <summary>Fading makes colours pale: 99 in 100 of the training's are paler than this.</summary>
    private const double MostSaturation = 0.75;

    /// <summary>A fade that moves the levels by less, as a root mean square on 0..1, is a matter of taste.</summary>
    private const double LeastFade = 0.06;

    /// <summary>
    /// A print that has gone red has walls of the colour of skin, which rightly turn grey. So the result is not checked
    /// where the fade is beyond doubt: the model is this certain, and nothing in the picture is darker than this.
    /// </summary>
    private const double BeyondDoubt = 0.98, WashedOutBlack = 0.2;

    public override string Name => "Faded";

    /// <summary>Twice as likely as not. A real print is seldom much plainer, and the result is checked too.</summary>
    public override bool IsSure => Certainty > 2 / 3.0;

    public override (double Black, double White) Points => (Channels.Min(curve => curve.Black), Channels.Max(curve => curve.White));

    /// <summary>With less contrast it is a blank page or a clear sky.</summary>
    public override bool HasContrast(ToneFeatures features) => features.Contrast >= 0.1;

    public override bool IsPlausible(ToneSample sample, ToneFeatures features, ToneTables correction)
    {
        bool isBeyondDoubt = Certainty > BeyondDoubt && Vector3.Sum(features.Low) / 3 > WashedOutBlack;
        return features.Saturation < MostSaturation
            && new ToneTables(Correction(), 8).Change(sample) >= LeastFade
            && (isBeyondDoubt || Plausibility.Holds(sample, correction));
    }

    public override bool MustKeepColour(ToneFeatures features) => features.ColourSpread < 0.015;

    public override ToneCorrection Correction() => new([.. Channels.Select(curve => (Func<double, double>)curve.At)], null);

    /// <summary>It is bent so that the picture comes out about as light as with its colours corrected.</summary>
    public override ToneCorrection CorrectionKeepingColour(ToneSample sample)
    {
        // Where the channels together fill the range, all that is wrong is the colour.
        if (Points.White - Points.Black > 0.9)
        {
            return new ToneCorrection(null, null);
        }

        var straight = new ToneCurve(Points.Black, Points.White, 0);
        double bend = LogOdds(Correction()) - LogOdds(new ToneCorrection(null, straight.At));
        return new ToneCorrection(null, (straight with { Bend = bend }).At);

        double LogOdds(ToneCorrection correction)
        {
            double light = Math.Clamp(Vector3.Dot(new ToneTables(correction, 8).MeanOf(sample), ToneSample.Luma), 0.01, 0.99);
            return Math.Log(light / (1 - light));
        }
    }
}
