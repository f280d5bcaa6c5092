/** The column that names each year, in default counts and in macro series. */
export const PERIOD = {
  required: true,
  headers: [
    "period",
    "year, cohort, cohort year, calendar year, fiscal year, jahr, annee, ano, anno",
    "date, observation date, time period, time",
  ],
};
