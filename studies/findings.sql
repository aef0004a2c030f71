-- Prints the numbers of docs/findings.md from the reports of campaign.yaml and reweighting.yaml.
.import --csv results/campaign/thresholds.csv thresholds
.import --csv results/campaign/slopes.csv slopes
.import --csv results/reweighting/paired.csv paired
.mode column

.print Exponents
SELECT against, estimator, iif(setting LIKE '%no adversary%', 'none', 'some') AS adversary, count(*) AS lines,
    round(min(0 + slope), 2) AS least, round(max(0 + slope), 2) AS most, round(avg(high - low) / 2, 2) AS half_width
FROM slopes WHERE against IN ('delta', 'n') AND estimator IN ('mle', 'weighted-mle') AND 0 + points > 2 GROUP BY 1, 2, 3;

.print The constant: comparisons over n ln n / delta^2, for mle with no adversary
SELECT n, round(min(constant), 1) AS least, round(max(constant), 1) AS most
FROM (SELECT n, comparisons * delta * delta / (n * ln(n)) AS constant FROM thresholds WHERE adversary = 'none' AND estimator = 'mle')
WHERE n IN ('100', '3000') GROUP BY n;

.print Each threshold against that with no adversary
SELECT estimator, count(*) AS settings,
    sum(iif(b.status = 'above-range', a.status <> b.status, a.status <> 'above-range' AND 0 + a.high < 0 + b.low)) AS helped,
    sum(b.status <> 'above-range' AND 0 + a.low > 0 + b.high) AS needs_more,
    sum(b.status <> 'above-range' AND a.status = 'above-range') AS out_of_reach,
    sum(b.status = 'above-range' AND a.status = 'above-range') AS never_in_reach
FROM thresholds a JOIN thresholds b USING (n, p, delta, scores, estimator) WHERE a.adversary <> 'none' AND b.adversary = 'none' GROUP BY 1;

SELECT estimator, p, scores, a.adversary, b.threshold AS without, b.status
FROM thresholds a JOIN thresholds b USING (n, p, delta, scores, estimator)
WHERE b.adversary = 'none' AND b.status <> 'above-range' AND a.status = 'above-range';

.print weighted-mle less mle, by simultaneous intervals
SELECT metric, count(*) AS cells, sum(0 + simultaneous_high < 0) AS lower, sum(0 + simultaneous_low > 0) AS higher,
    sum(0 + L <= 2) AS small_L, sum(0 + L <= 2 AND (0 + simultaneous_high < 0 OR 0 + simultaneous_low > 0)) AS differ,
    sum(scores LIKE '%1000') AS large_kappa, sum(scores LIKE '%1000' AND (0 + simultaneous_high < 0 OR 0 + simultaneous_low > 0)) AS differ,
    round(min(0 + difference), 3) AS least, round(max(0 + simultaneous_high), 3) AS highest_end
FROM paired WHERE simultaneous_low <> '' GROUP BY 1;

.print The L of weighted-mle over that of mle, under an adversary
SELECT count(*) AS settings, sum(0 + a.low > 0 + b.high) AS higher, sum(0 + a.high < 0 + b.low) AS lower,
    round(exp(avg(ln(1.0 * a.threshold / b.threshold))), 2) AS geometric_mean, round(max(1.0 * a.threshold / b.threshold), 2) AS most
FROM thresholds a JOIN thresholds b USING (n, p, delta, scores, adversary) WHERE adversary <> 'none' AND a.estimator = 'weighted-mle' AND b.estimator = 'mle';
