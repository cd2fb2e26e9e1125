-- AlterTable
ALTER TABLE "api_keys" ADD COLUMN     "is_sign_in" BOOLEAN NOT NULL DEFAULT false;
